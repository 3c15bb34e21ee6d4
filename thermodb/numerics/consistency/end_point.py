"""The end-point test, which needs no y."""

import numpy as np

from thermodb.numerics.arrays import Array
from thermodb.numerics.consistency.subject import TERMS, Outcome, Subject

LIMIT = 1.0  # per cent, which is about what vapour-pressure equations are good for
_REACH = 0.2
_VAGUE = 5.0  # per cent: an end that is extrapolated less surely tests nothing


def end_point_test(subject: Subject) -> Outcome:
    """How far the set's pressure at each pure end lies from the vapour pressure, in per cent.

    An end that was not measured is extrapolated, and is allowed two standard errors more.
    """
    if subject.anchored:
        return Outcome("does not apply: the vapour pressures are the set's own")
    data = subject.everything
    gap, error = _extrapolated(subject)
    for i in range(2):
        if (pure := data.x[i] == 1).any():
            gap[i], error[i] = 100 * np.mean(data.p[pure] / np.exp(data.ln_f[i, pure]) - 1), 0.0
    known = np.flatnonzero(2 * error < _VAGUE)
    if not len(known):
        return Outcome("does not apply: neither end is measured or can be extrapolated")
    parts = [
        f"component {i + 1} {gap[i]:+.1f} %" + (f" ± {2 * error[i]:.1f}" if error[i] else "")
        for i in known
    ]
    passed = bool((np.abs(gap) < LIMIT + 2 * error)[known].all())
    return Outcome(
        f"{', '.join(parts)}, limit {LIMIT:g} %", float(np.abs(gap[known]).max()), passed
    )


def _extrapolated(subject: Subject) -> tuple[Array, Array]:
    """Both gaps and their standard errors, from Barker's fit with both vapour pressures free."""
    data = subject.mixtures
    if len(np.unique(data.x[0])) < TERMS + 4:
        return np.zeros(2), np.full(2, np.inf)
    x1, x2 = data.x
    z, k = x1 - x2, np.arange(TERMS)[:, None]
    series, slope = z**k, 2 * k * z ** np.maximum(k - 1, 0)
    ones, zeros = np.ones_like(z), np.zeros_like(z)
    # ln γ is linear in the coefficients, and a vapour pressure's factor adds to it.
    basis = np.array(
        [
            [ones, zeros, *(x2**2 * (series + x1 * slope))],
            [zeros, ones, *(x1**2 * (series - x2 * slope))],
        ]
    )
    theta = np.zeros(TERMS + 2)
    for _ in range(60):
        ratio, y = data.boiling(theta @ basis)
        jacobian = (y[:, None] * basis).sum(0).T
        step = np.linalg.lstsq(jacobian, -np.log(ratio))[0]
        theta += step / max(1.0, 2 * np.abs(step).max())
        if np.abs(step).max() < 1e-8:
            break
    else:
        return np.zeros(2), np.full(2, np.inf)
    variance = (np.log(ratio) ** 2).sum() / (len(z) - len(theta))
    error = 100 * np.sqrt(variance * (np.linalg.pinv(jacobian)[:2] ** 2).sum(1))
    # A vapour pressure shows only where its component makes up most of both phases.
    near = np.minimum(data.x, y).max(1) > 1 - _REACH
    return 100 * np.expm1(theta[:2]), np.where(near, error, np.inf)
