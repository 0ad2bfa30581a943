import contextlib
import itertools
import math
from collections import Counter

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satkit
from tests.plugins.spies import config

VARIABLES = st.integers(1, 8)
SCORES = st.integers(-20, 20)


def in_a_search(action):
    """Call `action(state, view)` when 2, 5 and 6 are assigned. The view holds 5 and -6."""

    class Runner(satkit.Observer):
        done = False

        def on_propagate(self, literals):
            if not self.done:
                self.done = True
                action(self.state, literals)

    runner = Runner()
    satkit.solve([[-2, 5], [-5, -6], [7, 8]], config(observer=[runner]), assumptions=[2])
    assert runner.done


@given(
    st.lists(
        st.tuples(st.sampled_from(["set_score", "bump"]), VARIABLES, SCORES)
        | st.tuples(st.just("push"), VARIABLES)
        | st.tuples(st.just("scale"), st.integers(-2, 2))
        | st.tuples(st.just("pop")),
        max_size=40,
    )
)
def test_the_heap_behaves_as_a_dict_of_scores(steps):
    heap, scores = satkit.ScoreHeap(), dict.fromkeys(range(1, 9), 0)
    heap.grow(8)
    members = set(scores)
    for name, *arguments in steps + [("pop",)] * 9:
        result = getattr(heap, name)(*arguments)
        if name == "pop":
            assert scores.get(result) == max(map(scores.get, members), default=None)
            members.discard(result)
        elif name == "push":
            members.add(arguments[0])
        elif name == "scale":
            scores = {variable: score * arguments[0] for variable, score in scores.items()}
        else:
            scores[arguments[0]] = arguments[1] + (name == "bump") * scores[arguments[0]]
        assert heap.size == len(members)
    assert [heap.score(-variable) for variable in scores] == list(scores.values())


def test_the_heap_takes_all_scores_from_an_array():
    heap = satkit.ScoreHeap()
    heap.grow(3)
    heap.set_scores(numpy.array([9, 1, 3, 2]))
    assert [heap.pop() for _ in range(4)] == [2, 3, 1, 0]
    with pytest.raises(ValueError, match="need 4 scores"):
        heap.set_scores([1, 2, 3])


def test_the_heap_skips_assigned_variables():
    def action(state, view):
        heap = satkit.ScoreHeap()
        heap.grow(8)
        heap.bump_all(view, 5)
        heap.bump(2, 3)
        heap.bump(4, 1)
        assert (heap.best_free(state), heap.size, heap.levels_ahead(state)) == (4, 5, 1)
        heap.bump(4, 3)
        assert heap.levels_ahead(state) == 0
        heap.push_all(view)
        assert {heap.pop(), heap.pop()} == {5, 6}

    in_a_search(action)


def test_the_queue_moves_variables_to_the_front_in_their_order():
    def action(state, view):
        queue = satkit.MoveToFrontQueue()
        queue.grow(8)
        assert (queue.best_free(state), queue.levels_ahead(state)) == (8, 0)
        for variable in (6, 3, 2):
            queue.bump(variable)
        queue.bump_all(view, state)
        assert sorted(range(1, 9), key=queue.stamp) == [1, 4, 7, 8, 3, 2, 5, 6]
        assert (queue.best_free(state), queue.levels_ahead(state)) == (3, 1)

    in_a_search(action)


def test_a_moving_average_has_no_bias_at_its_start():
    average = satkit.MovingAverage(100)
    average.add(7)
    assert average.value == pytest.approx(7)
    average.add(9)
    assert average.value == pytest.approx((0.99 * 7 + 9) / 1.99)
    with pytest.raises(ValueError, match="at least 1"):
        satkit.MovingAverage(0)


def test_the_generator_is_splitmix64():
    generator = satkit.Random(0)
    assert [generator.bits(), generator.bits()] == [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4]
    counts = Counter(generator.below(3) for _ in range(3000))
    assert sorted(counts) == [0, 1, 2] and min(counts.values()) > 900
    assert all(0 <= generator.uniform() < 1 for _ in range(1000))


@pytest.mark.parametrize("cls", [satkit.IntArray, satkit.FloatArray])
def test_an_array_keeps_its_items_as_it_grows_and_checks_its_indices(cls):
    array = cls(2, signed=True)
    array.fill(3)
    array.add(-2, 4)
    array.grow(1000)
    assert [array.get(index) for index in (-3, -2, 2, 1000)] == [0, 7, 3, 0]
    for outside, index in [(array, 1001), (array, -1001), (cls(5), -1)]:
        with pytest.raises(IndexError):
            outside.get(index)
        with pytest.raises(IndexError):
            outside.set(index, 1)


@pytest.mark.parametrize(
    "name", ["ScoreHeap", "MoveToFrontQueue", "IntArray", "FloatArray", "MovingAverage", "Random"]
)
def test_odd_arguments_are_refused_or_harmless(name):
    def action(state, view):
        cls = getattr(satkit, name)
        part = cls.__new__(cls)
        values = [None, "1", math.nan, 0, -1, 8, 9, -(2**63), 2**62, 10**30, state, view]
        methods = [getattr(part, each) for each in dir(part) if not each.startswith("_")]
        for count, method in itertools.product(range(3), filter(callable, methods * 2)):
            for arguments in itertools.product(values, repeat=count):
                with contextlib.suppress(
                    TypeError, ValueError, IndexError, OverflowError, satkit.PluginError
                ):
                    method(*arguments)
        assert state.trail().tolist() == [2, 5, -6]

    in_a_search(action)
