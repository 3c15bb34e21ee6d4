"""Reading the splitting binaries from tie lines."""

from itertools import permutations

import numpy as np
import pytest

from tests.numerics.liquids import TYPE_I, TYPE_I_UNIQUAC, TYPE_II
from tests.numerics.tie_line_sets import as_measured, tie_lines_of
from thermodb.numerics.equilibrium.miscibility import Miscibility, infer_miscibility


@pytest.mark.parametrize(
    ("liquid", "pairs"),
    [(TYPE_I, [(0, 2)]), (TYPE_I_UNIQUAC, [(0, 2)]), (TYPE_II, [(0, 2), (0, 1)])],
    ids=["type I", "type I, unequal sizes", "type II"],
)
def test_the_type_is_inferred_in_any_order_of_components_and_phases(liquid, pairs):
    x = as_measured(tie_lines_of(liquid))
    for order in permutations(range(3)):
        expected = {tuple(sorted((order.index(i), order.index(j)))) for i, j in pairs}
        for phases in (x, x[::-1]):
            found = infer_miscibility(phases[:, order])
            assert set(found.allowed) == set(found.required) == expected


def test_tie_lines_near_one_edge_say_nothing_of_a_second_binary():
    x = tie_lines_of(TYPE_II, (0.0, 0.05, 0.1, 0.15))
    assert infer_miscibility(x).allowed == ((0, 2),)


def test_one_inner_tie_line_allows_a_split_without_requiring_it():
    assert infer_miscibility(tie_lines_of(TYPE_I, (0.3,))) == Miscibility(((0, 2),), ())


def test_a_binary_tie_line_requires_its_split():
    x = np.array([[[0.98], [0.02]], [[0.3], [0.7]]])
    assert infer_miscibility(x) == Miscibility.declared([(0, 1)])


def test_declared_pairs_are_ordered_and_counted_once():
    assert Miscibility.declared([(2, 0), (0, 2), (1, 2)]).required == ((0, 2), (1, 2))
