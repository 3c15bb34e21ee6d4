"""Each kind of fault, on a liquid that has it."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.numerics.liquids import ISLAND, THREE_LIQUIDS, TWO_REGIONS, TYPE_I, TYPE_II, regular
from tests.numerics.tie_line_sets import tie_lines_of
from thermodb.numerics.equilibrium.miscibility import Miscibility
from thermodb.numerics.equilibrium.two_liquids import two_liquids
from thermodb.numerics.equilibrium.validity import judge

ONE_GAP = Miscibility.declared([(0, 2)])
TWO_GAPS = Miscibility.declared([(0, 2), (0, 1)])
THREE_GAPS = Miscibility.declared([(0, 1), (0, 2), (1, 2)])


def faults(liquid, measured, miscibility):
    numbers = np.arange(1, measured.shape[2] + 1)
    return {f.kind: f.message for f in judge(liquid, measured, numbers, miscibility).faults}


@pytest.mark.parametrize(
    ("liquid", "miscibility"),
    [(TYPE_I, ONE_GAP), (TYPE_II, TWO_GAPS), (ISLAND, Miscibility.declared([]))],
    ids=["type I", "type II", "island"],
)
def test_a_liquid_is_valid_for_its_own_tie_lines_in_either_phase_order(liquid, miscibility):
    measured = tie_lines_of(liquid)
    measured[..., ::2] = measured[::-1, :, ::2].copy()
    found = judge(liquid, measured, np.arange(1, 7), miscibility)
    assert found.faults == ()
    assert set(found.split_binaries) == set(miscibility.required)
    assert_allclose(found.x, measured, atol=1e-8)


def test_a_split_of_a_miscible_binary_is_a_fault():
    found = faults(TYPE_II, tie_lines_of(TYPE_II), ONE_GAP)
    assert found == {"false-split": "binary 1-2 splits but is taken as miscible"}


def test_a_required_split_that_is_missing_is_a_fault():
    found = faults(TYPE_I, tie_lines_of(TYPE_I), TWO_GAPS)
    assert found == {"missing-split": "binary 1-2 should split but does not"}


def test_a_measured_tie_line_outside_the_binodal_is_named():
    measured = tie_lines_of(regular(A13=4.0), (0.0, 0.8))
    found = faults(regular(A13=2.3), measured, ONE_GAP)
    assert found == {"no-split": "no liquid split at the midpoint of tie line 2"}


def test_a_plait_point_outside_the_binodal_is_no_fault():
    measured = tie_lines_of(regular(A13=3.1), (0.0, 0.3, 1.0))
    assert faults(regular(A13=3.0), measured, ONE_GAP) == {}


def test_a_tie_line_inside_a_three_liquid_triangle_is_metastable():
    z, start = np.array([[0.45], [0.1], [0.45]]), np.array([[2.5], [0.0], [-2.5]])
    measured = two_liquids(THREE_LIQUIDS, z, start).x
    found = faults(THREE_LIQUIDS, measured, THREE_GAPS)
    assert found["metastable"].startswith("tie line 1 metastable")


def test_three_liquids_far_from_the_measurements_are_a_fault():
    measured = tie_lines_of(THREE_LIQUIDS, (0.0, 0.3))
    assert set(faults(THREE_LIQUIDS, measured, THREE_GAPS)) == {"three-liquids"}


def test_a_second_region_is_stray_unless_its_binary_must_split():
    measured = tie_lines_of(TWO_REGIONS)
    assert set(faults(TWO_REGIONS, measured, Miscibility(TWO_GAPS.allowed, ((0, 2),)))) == {
        "stray-region"
    }
    assert faults(TWO_REGIONS, measured, TWO_GAPS) == {}
