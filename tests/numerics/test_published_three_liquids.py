"""Printed NRTL parameters that hide a three-liquid region away from the measured tie lines.

Water (1) + propionic acid (2) + ester (3) with alpha = 0.2, from table 3 of N. Ljubić,
undergraduate thesis, University of Zagreb, 2018, urn:nbn:hr:149:974543.
"""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import root
from scipy.spatial import ConvexHull
from scipy.special import softmax
from thermo.nrtl import NRTL_gammas

from tests.numerics.liquids import nrtl
from thermodb.numerics.equilibrium.diagram import phase_diagram
from thermodb.numerics.equilibrium.miscibility import Miscibility
from thermodb.numerics.equilibrium.split import liquid_split
from thermodb.numerics.equilibrium.validity import judge

NAMES = ("tau12", "tau13", "tau21", "tau23", "tau31", "tau32")
PRINTED = {
    "butyl acetate, 298 K": (5.1254, 5.6962, -1.8750, 3.9649, 1.0198, -1.7450),
    "diethyl glutarate, 298 K": (4.9703, 5.4917, -1.8836, 2.0496, 16.4646, -0.6881),
    "dimethyl phthalate, 298 K": (5.8926, 6.7386, -2.4965, 4.0017, 0.1664, -1.9985),
    "propyl propionate, 313 K": (5.0813, 6.0985, -2.1060, 1.8644, 0.4616, -0.8964),
}
DIVISIONS = 300


def three_liquids_by_brute_force(t12, t13, t21, t23, t31, t32):
    """The widest facet of the lower convex hull, refined to equal activities; none of our code."""
    tau, alpha = [[0, t12, t13], [t21, 0, t23], [t31, t32, 0]], [[0.2] * 3] * 3

    def potentials(x):
        return np.log((x + 1e-300) * [NRTL_gammas(row, tau, alpha) for row in x.tolist()])

    def phases(u):
        return softmax(np.column_stack([u.reshape(3, 2), np.zeros(3)]), axis=1)

    m = DIVISIONS
    grid = np.array([(i, j, m - i - j) for i in range(m + 1) for j in range(m + 1 - i)]) / m
    gibbs = (grid * potentials(grid)).sum(1)
    hull = ConvexHull(np.column_stack([grid[:, :2], gibbs]))
    facets = grid[hull.simplices[hull.equations[:, 2] < -1e-9]]
    shortest_side = np.abs(facets - np.roll(facets, 1, axis=1)).max(2).min(1)
    guess = np.log(facets[shortest_side.argmax()] + 1e-4)
    solved = root(
        lambda u: np.diff(potentials(phases(u)), axis=0).ravel(),
        (guess[:, :2] - guess[:, 2:]).ravel(),
        tol=1e-11,
    )
    x = phases(solved.x)
    assert np.abs(solved.fun).max() < 1e-10
    assert (gibbs - grid @ potentials(x)[0]).min() > -1e-10
    return x[np.argsort(x[:, 0])]


@pytest.mark.parametrize("ester", PRINTED)
def test_three_liquids_are_confirmed_by_a_convex_hull_and_judged_invalid(ester):
    expected = three_liquids_by_brute_force(*PRINTED[ester])
    assert np.diff(expected[:, 0]).min() > 0.05

    liquid = nrtl(**dict(zip(NAMES, PRINTED[ester], strict=True)))
    (triangle,) = phase_diagram(liquid).triangles
    assert_allclose(triangle[np.argsort(triangle[:, 0])], expected, atol=1e-6)
    measured = liquid_split(liquid, np.array([[0.6], [0.1], [0.3]])).x[:2]
    found = judge(liquid, measured, np.array([1]), Miscibility.declared([(0, 2)]))
    assert [fault.kind for fault in found.faults] == ["three-liquids"]
