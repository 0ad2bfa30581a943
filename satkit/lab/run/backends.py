"""Chooses between this machine and a cluster."""

import warnings
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial

from satkit.lab.run.executor import Executor
from satkit.lab.run.local import LocalExecutor
from satkit.support.errors import InputError, InputWarning
from satkit.support.extras import needing_extra
from satkit.support.portable import usable_cores

# Leaving the executor that it gives ends the runs that are under way.
ExecutorStart = Callable[[], AbstractContextManager[Executor]]


def executor_for(jobs: int | None, scheduler: str | None) -> ExecutorStart:
    if scheduler is not None:
        if jobs:
            raise InputError("jobs is for this machine; with a scheduler, the workers decide")
        with needing_extra("lab", "a scheduler"):
            from satkit.lab.run.cluster import ClusterExecutor
        return partial(ClusterExecutor, scheduler)
    if jobs and jobs > (cores := usable_cores()):
        message = f"{jobs} jobs share {cores} cores, which distorts the times"
        warnings.warn(message, InputWarning, stacklevel=3)
    return partial(LocalExecutor, jobs or 1)
