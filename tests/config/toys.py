"""Plugins that only hold options, so that the tests do not depend on how presets are tuned."""

import satkit


class Fading(satkit.Decision):
    """Fade old bumps."""

    decay = satkit.Option(0.95, "how fast old bumps fade", low=0.5, high=1.0)

    def __init__(self, **options):
        self.decay_at_init = self.decay
        super().__init__(**options)


class Queue(satkit.Decision):
    window = satkit.Option(8, "how far to look", low=1)


class Wrapper(satkit.Decision):
    first = satkit.Option((), "the variables to try first", low=1)
    then = satkit.Option("fading", "the plugin that takes over", hook="decision")


class Endless(satkit.Decision):
    then = satkit.Option("endless", "itself", hook="decision")


class Sign(satkit.Phase):
    positive = satkit.Option(False, "the sign")


class Steady(satkit.Restart):
    interval = satkit.Option(100, "conflicts between restarts", low=1)


class Growing(satkit.Restart):
    interval = satkit.Option(50, "conflicts before the first restart", low=1)


class Hoard(satkit.Deletion):
    pass


class Trim(satkit.Preprocessor):
    bound = satkit.Option(16, "how much may be added", low=0, choices=("none",))


class Polish(satkit.Preprocessor):
    pass


class Diary(satkit.Observer):
    path = satkit.Option("", "where to write")


@satkit.hookimpl
def satkit_decision():
    return {"fading": Fading, "queue": Queue, "wrapper": Wrapper, "endless": Endless}


@satkit.hookimpl
def satkit_phase():
    return {"sign": Sign}


@satkit.hookimpl
def satkit_restart():
    return {"steady": Steady, "growing": Growing}


@satkit.hookimpl
def satkit_deletion():
    return {"hoard": Hoard}


@satkit.hookimpl
def satkit_preprocessor():
    return {"trim": Trim, "polish": Polish}


@satkit.hookimpl
def satkit_observer():
    return {"diary": Diary}
