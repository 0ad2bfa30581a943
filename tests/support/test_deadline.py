import pytest

from satkit.support.deadline import Deadline
from satkit.support.errors import Stopped


def test_no_limit_never_expires_until_interrupted():
    deadline = Deadline()
    assert not deadline.expired()
    deadline.interrupt()
    assert deadline.expired()
    assert deadline.remaining == 0


def test_a_spent_limit_stops_the_stage():
    with pytest.raises(Stopped, match="time limit"):
        Deadline(0).check()
