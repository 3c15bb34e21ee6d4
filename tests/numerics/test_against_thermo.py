"""The models against an independent implementation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from thermo.nrtl import NRTL_gammas
from thermo.uniquac import UNIQUAC_gammas

from tests.numerics.liquids import compositions, named, random_liquid


def matrix(parameters, stem, n, diagonal):
    """Built from the names, so that a transposed convention would show."""

    def element(i, j):
        return parameters.get(f"{stem}{i}{j}", parameters.get(f"{stem}{j}{i}", diagonal))

    return [[element(i, j) for j in range(1, n + 1)] for i in range(1, n + 1)]


def thermo_nrtl(liquid, x):
    p = named(liquid)
    return NRTL_gammas(x, matrix(p, "tau", len(x), 0.0), matrix(p, "alpha", len(x), 0.0))


def thermo_uniquac(liquid, x):
    r, q = (liquid.constants[key].tolist() for key in "rq")
    return UNIQUAC_gammas(x, r, q, matrix(named(liquid), "tau", len(x), 1.0))


@pytest.mark.parametrize("n", [2, 3, 4])
@pytest.mark.parametrize(("name", "oracle"), [("nrtl", thermo_nrtl), ("uniquac", thermo_uniquac)])
def test_ln_gamma_equals_that_of_thermo(name, oracle, n):
    rng = np.random.default_rng(n)
    for _ in range(20):
        liquid, x = random_liquid(name, n, rng), compositions(n, 10, rng)
        expected = np.log([oracle(liquid, column) for column in x.T.tolist()]).T
        assert_allclose(liquid.ln_gamma(x), expected, rtol=0, atol=1e-10)
