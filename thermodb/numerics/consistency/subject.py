"""A set under test, with the fits that several tests share."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.polynomial import Polynomial

from thermodb.numerics.activity.redlich_kister import with_terms
from thermodb.numerics.arrays import Array
from thermodb.numerics.regression.least_squares import Population, minimise
from thermodb.numerics.regression.parametrisation import Parametrisation, System
from thermodb.numerics.regression.vapour_liquid import VapourLiquid, vapour_liquid_block

TERMS = 4
FEWEST = TERMS + 2  # with fewer mixtures the fit passes through almost any data


@dataclass(frozen=True)
class Outcome:
    """A test's figure and verdict. `passed` is None where the test does not apply."""

    message: str
    value: float | None = None
    passed: bool | None = None
    rank: int | None = None
    """The class, for a test that has classes."""


@dataclass(frozen=True)
class Subject:
    """All points of a set, pure ones included."""

    everything: VapourLiquid
    boiling_points: tuple[float, ...] = ()
    """Of the pure components, for an isobar."""
    not_measured: str = ""
    """Why y says nothing that p does not, if so."""
    anchored: bool = False
    """The vapour pressures are the set's own end points."""

    @cached_property
    def mixtures(self) -> VapourLiquid:
        """The points with both components."""
        return self.everything.take(self.everything.mixed)

    @cached_property
    def data(self) -> VapourLiquid:
        """The points that give both activity coefficients."""
        return self.everything.take(self.everything.complete)

    @property
    def isothermal(self) -> bool:
        """Whether the temperature is held, within a thermostat's drift."""
        return bool(np.ptp(self.everything.T) <= 0.5 and not self.boiling_points)

    @cached_property
    def ln_ratio(self) -> Array:
        """The measured ln(γ1/γ2)."""
        return self.data.ln_gamma[0] - self.data.ln_gamma[1]

    @cached_property
    def barker(self) -> Array:
        """ln γ (2, N) at `data`, from a four-term series fitted to the pressures alone.

        Four Redlich-Kister terms span the same functions as Legendre polynomials of order 0 to 3.
        """
        space = Parametrisation(System(with_terms(TERMS), 2, {}), self.data.T, {})
        block = vapour_liquid_block(space, self.mixtures, "pressure")
        theta = minimise(block, space, Population.of(np.zeros((1, TERMS))), 100, 1e-12).theta
        return space.liquid(theta, self.data.T).ln_gamma(self.data.x)

    @cached_property
    def gibbs_series(self) -> Polynomial:
        """g^E/RT as a function of x1: x1 x2 times a cubic, fitted to the measured values."""
        x = self.data.x
        design = np.vander(x[0], TERMS, increasing=True) * (x[0] * x[1])[:, None]
        cubic = np.linalg.lstsq(design, (x * self.data.ln_gamma).sum(0))[0]
        return Polynomial(cubic) * Polynomial([0, 1, -1])

    @cached_property
    def ratio_cubic(self) -> Polynomial:
        """ln(γ1/γ2) as a cubic in x1."""
        return Polynomial.fit(self.data.x[0], self.ln_ratio, 3).convert()

    def obstacle(self, reach: float | None = None) -> Outcome | None:
        """Why a test of y cannot be run; `reach` is how near to both ends it needs data."""
        x1 = np.unique(self.data.x[0])
        if not np.isfinite(self.everything.y).any():
            return Outcome("does not apply: y was not measured")
        if len(x1) < FEWEST:
            return Outcome(f"does not apply: too few mixtures ({len(x1)}; it needs {FEWEST})")
        if np.ptp(x1) < 0.3 or (reach and (x1[0] > reach or x1[-1] < 1 - reach)):
            return Outcome(f"does not apply: x1 spans only {x1[0]:.3g} to {x1[-1]:.3g}")
        return None

    def unless_calculated(self, outcome: Outcome) -> Outcome:
        """The outcome without its verdict, if y was not measured independently."""
        if not self.not_measured:
            return outcome
        message = f"does not apply: {self.not_measured} ({outcome.message})"
        return replace(outcome, message=message, passed=None, rank=None)
