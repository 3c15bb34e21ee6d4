"""The ternary phase diagram."""

from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.stats import qmc

from tests.numerics import liquids
from tests.numerics.liquids import SPLITTING_SYSTEMS, ln_activity, nrtl, random_liquid, regular
from thermodb.numerics.equilibrium.diagram import phase_diagram
from thermodb.numerics.equilibrium.split import liquid_split

# The number of plait points of each region, and the number of three-liquid triangles.
SHAPES = {
    "TYPE_I": ([1], 0),
    "TYPE_I_UNIQUAC": ([1], 0),
    "TYPE_II": ([0], 0),
    "ISLAND": ([2], 0),
    "TWO_REGIONS": ([1, 1], 0),
    "THREE_LIQUIDS": ([0, 0, 0], 1),
}
every_shape = pytest.mark.parametrize("shape", SHAPES)


@cache
def drawn(shape):
    liquid = getattr(liquids, shape)
    return liquid, phase_diagram(liquid)


def hessian(liquid, x, step=1e-6):
    """∂²g/∂x_i∂x_j (B, 2, 2) with x3 dependent, by differences of the chemical potentials."""

    def gradient(x):
        potential = ln_activity(liquid, x)
        return potential[:2] - potential[2]

    moves = step * np.array([[1, 0, -1], [0, 1, -1]])[..., None]
    return np.array([gradient(x + h) - gradient(x - h) for h in moves]).T / (2 * step)


def share_that_splits(liquid, count):
    a, b = np.sort(qmc.Sobol(2, seed=0).random(count)).T
    return (liquid_split(liquid, np.array([a, b - a, 1 - b])).phases > 1).mean()


@every_shape
def test_the_topology_is_found_without_a_guess(shape):
    _, diagram = drawn(shape)
    assert diagram.complete
    plait_points = [len(region.plait_points) for region in diagram.regions]
    assert (plait_points, len(diagram.triangles)) == SHAPES[shape]


@every_shape
def test_every_tie_line_is_the_stable_state_of_its_midpoint(shape):
    liquid, diagram = drawn(shape)
    for region in diagram.regions:
        lines = region.tie_lines[..., 1:-1]
        assert_allclose(ln_activity(liquid, lines[0]), ln_activity(liquid, lines[1]), atol=1e-9)
        # A shorter tie line lowers the Gibbs energy by less than the flash counts as a split.
        lines = lines[..., np.abs(lines[0] - lines[1]).max(0) > 0.02]
        states = liquid_split(liquid, lines.mean(0))
        assert (states.phases == 2).all()
        assert_allclose(np.sort(states.x[:2], axis=0), np.sort(lines, axis=0), atol=1e-7)


@every_shape
def test_branches_are_dense_and_never_turn_back(shape):
    for region in drawn(shape)[1].regions:
        steps = np.diff(region.tie_lines)
        assert 40 <= region.tie_lines.shape[2] <= 60
        assert np.abs(steps).max() < 0.04
        assert ((steps[..., 1:] * steps[..., :-1]).sum(1) > 0).all()


@every_shape
def test_a_region_ends_exactly_on_an_edge_a_plait_point_or_a_triangle(shape):
    _, diagram = drawn(shape)
    corners = np.vstack([*diagram.triangles, np.full(3, np.inf)])
    for region in diagram.regions:
        for end in (region.tie_lines[..., 0], region.tie_lines[..., -1]):
            on_edge = (end == 0).all(0).any()
            critical = any((end == point).all() for point in region.plait_points)
            on_triangle = np.abs(end[:, None] - corners).max(2).min(1).max() < 1e-9
            assert on_edge or critical or on_triangle


@every_shape
def test_the_hessian_is_singular_on_the_spinodal_and_definite_outside(shape):
    liquid, diagram = drawn(shape)
    for region in diagram.regions:
        spinodal, ends = (
            np.hstack(region.spinodal[..., 1:-1]),
            np.hstack(region.tie_lines[..., 1:-1]),
        )
        low, high = np.linalg.eigvalsh(hessian(liquid, spinodal, 1e-7)).T
        assert np.abs(low / high).max() < 1e-6
        for part in (0.05, 0.5, 1.0):
            assert (np.linalg.det(hessian(liquid, spinodal + part * (ends - spinodal))) > 0).all()


@pytest.mark.parametrize("shape", ["TYPE_I", "TYPE_I_UNIQUAC", "ISLAND", "TWO_REGIONS"])
def test_second_and_third_derivatives_vanish_at_a_plait_point(shape):
    liquid, diagram = drawn(shape)
    for point in np.vstack([region.plait_points for region in diagram.regions]):
        curvatures, vectors = np.linalg.eigh(hessian(liquid, point[:, None])[0])
        mode = np.array([*vectors[:, 0], -vectors[:, 0].sum()])
        slope = mode @ ln_activity(liquid, point[:, None] + 3e-5 * np.outer(mode, [-1, 0, 1]))
        assert abs(curvatures[0]) < 1e-6
        assert abs(np.diff(slope, 2)[0]) / 3e-5**2 < 1e-4


@every_shape
def test_the_area_is_the_share_of_feeds_that_split(shape):
    liquid, diagram = drawn(shape)
    assert diagram.area == pytest.approx(share_that_splits(liquid, 2048), abs=0.005)


@pytest.mark.parametrize("A", [2.05, 3.0, 6.0])
def test_a_symmetric_regular_solution_has_its_closed_forms(A):
    """With s = x1 + x3 and d = x1 - x3, the binodal is artanh(d/s) = A d/2."""
    (region,) = phase_diagram(regular(A13=A)).regions
    x1, x2, x3 = region.tie_lines[0]
    assert_allclose(region.tie_lines[1], [x3, x2, x1], atol=1e-7)
    assert_allclose(np.log(x1 / x3), A * (x1 - x3), atol=1e-8)
    assert_allclose(region.plait_points, [[1 / A, 1 - 2 / A, 1 / A]], atol=1e-7)
    s1, s2, s3 = region.spinodal[0]
    assert_allclose(s1 * s3 * A * (2 + A * s2), 1, rtol=1e-6)
    widest = x1[0] - x3[0]
    area = quad(lambda d: 2 * (1 - d / np.tanh(A * d / 2)), 0, widest)[0]
    assert region.area == pytest.approx(area, rel=2e-3)


def test_several_triangles_are_each_found_once():
    diagram = phase_diagram(regular(2.7, 2.7, 2.7))
    assert diagram.complete
    assert len(diagram.triangles) == 3


def test_a_miscible_liquid_has_an_empty_diagram():
    diagram = phase_diagram(regular(1.0, 1.9, 0.5))
    assert (diagram.regions, diagram.triangles, diagram.area) == ((), (), 0)
    assert diagram.complete


@pytest.mark.parametrize("name", [name for name, n in SPLITTING_SYSTEMS if n == 3])
def test_random_liquids_get_complete_diagrams_of_the_right_area(name):
    rng = np.random.default_rng(0)
    for _ in range(8):
        liquid = random_liquid(name, 3, rng)
        diagram = phase_diagram(liquid)
        assert diagram.complete
        assert diagram.area == pytest.approx(share_that_splits(liquid, 512), abs=0.02)


@pytest.mark.parametrize("tau", [np.nan, -5000.0])
def test_parameters_that_overflow_give_an_incomplete_diagram(tau):
    with np.errstate(all="ignore"):
        liquid = nrtl(tau13=tau, tau31=3.0)
    assert not phase_diagram(liquid).complete


def test_a_binary_is_refused():
    with pytest.raises(ValueError, match="three components"):
        phase_diagram(nrtl(2, tau12=3.0))
