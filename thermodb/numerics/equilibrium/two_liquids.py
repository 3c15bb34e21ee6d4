"""The two-liquid equilibrium nearest to a guess, and its derivatives.

The variables are u_i = ln(n_i^I / n_i^II). Any value of them closes the mass balance with
positive amounts, and a component that the feed lacks stays exactly absent. This solver is local:
`split.liquid_split` adds the stability tests that make an answer global.
"""

from dataclasses import dataclass

import numpy as np

from thermodb.numerics.activity import ActivityModel
from thermodb.numerics.arrays import (
    Array,
    Index,
    Mask,
    solve_downhill,
    solve_symmetric,
    unit_plus,
)
from thermodb.numerics.equilibrium.descent import descend

SAME_PHASE = 1e-4  # two phases whose every |ln K| is smaller are one
NO_PHASE = 1e-11  # a smaller share of the feed is no phase


@dataclass(frozen=True)
class TwoLiquids:
    """A batch of local equilibria. Where `split` is false both phases equal the feed."""

    x: Array
    """(2, n, B) mole fractions."""
    fraction: Array
    """(2, B) shares of the feed."""
    u: Array
    split: Mask
    converged: Mask


def distribution(first: Array, second: Array) -> Array:
    """The variables u for two phases with these amounts (n, B), zeros included."""
    return np.log((first + 1e-9) / (second + 1e-9))


def start_from(x: Array) -> Array:
    """The variables u for tie lines x (2, n, N).

    One too short to have a direction, such as a printed plait point, would start on the trivial
    root; it borrows the direction of the nearest longer one.
    """
    u = distribution(x[0], x[1])
    long = is_resolved(x)
    if long.any():
        middle = x.mean(0)
        nearest = ((middle[:, long, None] - middle[:, None]) ** 2).sum(0).argmin(0)
        u = np.where(long, u, u[:, long][:, nearest])
    return u


def is_resolved(x: Array) -> Mask:
    """Which tie lines (2, n, N) are long enough to show a split beyond doubt."""
    return np.abs(x[0] - x[1]).max(0) > 0.03


def two_liquids(
    liquid: ActivityModel, z: Array, start: Array, tolerance: float = 1e-11, iterations: int = 80
) -> TwoLiquids:
    """Minimise the Gibbs energy of feeds z (n, B) over two phases, from the variables `start`."""

    def step(u: Array, rows: Index) -> tuple[Array, Array, Array]:
        feed = z.take(rows, axis=1)
        share, fraction, x = _phases(feed, u)
        ln_gamma, coupling = _coupling(liquid.take(rows), fraction, x)
        ln_ratio = np.log(share / fraction[:, None])
        potential = ln_ratio + ln_gamma
        gibbs = (feed * share * potential).sum((0, 1))
        f = potential[0] - potential[1]
        root = np.sqrt(feed * share[0] * share[1])
        y = solve_downhill(unit_plus(coupling, root), -root * f)
        error = np.where(_merged(u, fraction), 0.0, np.abs(f).max(0))
        return gibbs, error, -f - np.einsum("ijb,jb->ib", coupling, root * y)

    u, converged = descend(step, start, tolerance, iterations)
    _, fraction, x = _phases(z, u)
    split = ~_merged(u, fraction)
    return TwoLiquids(np.where(split, x, z), fraction, u, split, converged)


def response(liquid: ActivityModel, z: Array, state: TwoLiquids, change: Array) -> Array:
    """How the phases move (2, n, P, B) as parameters change ln γ^I - ln γ^II by `change` (n, P, B).

    By implicit differentiation of the equal activities; zero where the feed does not split.
    """
    share, fraction, x = _phases(z, np.where(state.split, state.u, 0.0))
    root = np.sqrt(z * share[0] * share[1])
    hessian = unit_plus(_coupling(liquid, fraction, x)[1], root)
    y, definite = solve_symmetric(hessian, -root[:, None] * change)
    moved = np.where(definite & state.split, root[:, None] * y, 0.0)
    dx = (moved - x[:, :, None] * moved.sum(0)) / fraction[:, None, None]
    dx[1] *= -1
    return dx


def _phases(z: Array, u: Array) -> tuple[Array, Array, Array]:
    """Each phase's share of each component (2, n, B), of the feed (2, B), and its composition."""
    ratio = np.exp(u.clip(-300, 300))
    second = 1 / (1 + ratio)
    share = np.array([ratio * second, second])
    amounts = share * z
    fraction = amounts.sum(1)
    return share, fraction, amounts / fraction[:, None]


def _coupling(liquid: ActivityModel, fraction: Array, x: Array) -> tuple[Array, Array]:
    """ln γ (2, n, B), and the Hessian in the amounts of phase I without its ideal diagonal."""
    first, second = liquid.with_jacobian(x[0]), liquid.with_jacobian(x[1])
    coupling = (first[1] - 1) / fraction[0] + (second[1] - 1) / fraction[1]
    return np.array([first[0], second[0]]), coupling


def _merged(u: Array, fraction: Array) -> Mask:
    return (u.max(0) - u.min(0) < SAME_PHASE) | (fraction.min(0) < NO_PHASE)
