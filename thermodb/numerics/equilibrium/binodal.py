"""Follow the stable tie lines of a ternary liquid from one of them to the end of their region.

Each round flashes a row of feeds ahead of the last tie line and keeps those that continue it.
A single tie line is (2, 3), and a sequence of them (2, 3, M).
"""

from dataclasses import dataclass
from enum import Enum, auto
from itertools import permutations

import numpy as np

from thermodb.numerics.activity import ActivityModel
from thermodb.numerics.arrays import Array, Mask
from thermodb.numerics.equilibrium.many_liquids import many_liquids
from thermodb.numerics.equilibrium.spinodal import plait_point
from thermodb.numerics.equilibrium.split import UNSTABLE
from thermodb.numerics.equilibrium.stability import inside_spinodal, tangent_plane_minimum
from thermodb.numerics.equilibrium.two_liquids import two_liquids

_ROUNDS = 80
_ROW = np.arange(1, 13)
_LONGEST_MOVE = 0.06  # of a mole fraction, from one tie line to the next
_CHORD = np.linspace(0, 1, 7)[1:-1, None]


class End(Enum):
    """What a sequence of tie lines ends on."""

    EDGE = auto()
    PLAIT_POINT = auto()
    TRIANGLE = auto()
    UNFINISHED = auto()


@dataclass(frozen=True)
class Trace:
    """Tie lines (2, 3, M) in order, and the three liquids (3, 3) on which they end, if they do."""

    tie_lines: Array
    end: End
    triangle: Array | None = None


def normal(tie_line: Array) -> Array:
    """The unit change of composition (3,) across a tie line; swapping the phases reverses it."""
    along = tie_line[0] - tie_line[1]
    across = along[[1, 2, 0]] - along[[2, 0, 1]]
    return across / np.linalg.norm(across)


def lengths(tie_lines: Array) -> Array:
    """The largest difference of a mole fraction between the phases of each tie line."""
    return np.abs(tie_lines[0] - tie_lines[1]).max(0)


def follow(liquid: ActivityModel, start: Array, side: float) -> Trace:
    """Continue a stable tie line along its `normal` (side +1) or against it (side -1)."""
    lines = start[..., None]
    step = 0.02 * lengths(start) ** 2
    for _ in range(_ROUNDS):
        last = lines[..., -1]
        ahead = side * normal(last)
        if lengths(last) < max(0.04 * lengths(lines).max(), 0.004):
            plait = _plait_ahead(liquid, last, ahead)
            if plait is not None:
                return Trace(np.dstack([lines, [plait, plait]]), End.PLAIT_POINT)
        feeds = _feeds(last.mean(0), ahead, step)
        start_row = np.repeat(_ln_K(liquid, last[..., None]), feeds.shape[1], axis=1)
        state = two_liquids(liquid, feeds, start_row, iterations=16)
        row = np.dstack([last, state.x])
        joined = _leading(state.split & state.converged & _continues(liquid, row))
        # The first misfit is tested too: a third liquid may be what broke the sequence.
        distance, trial = tangent_plane_minimum(liquid, state.x[0][:, : joined + 1])
        kept = min(joined, _leading(distance > UNSTABLE))
        lines = np.dstack([lines, state.x[..., :kept]])
        if kept == feeds.shape[1]:
            if feeds[:, -1].min() == 0:
                return Trace(lines, End.EDGE)
            step *= np.clip(0.7 * _LONGEST_MOVE / (_moves(row)[-1] + 1e-12), 1, 5)
            continue
        if distance[kept] <= UNSTABLE:
            triangle = _triangle_ahead(liquid, lines[..., -1], trial[:, kept], side)
            if triangle is not None:
                return Trace(np.dstack([lines, triangle[:2]]), End.TRIANGLE, triangle)
        step = min(step, float(np.linalg.norm(feeds[:, 0] - last.mean(0))))
        step *= 0.4 if kept > 3 else 0.15
        if step < 1e-14:
            break
    return Trace(lines, End.UNFINISHED)


def respaced(liquid: ActivityModel, lines: Array, count: int) -> Array:
    """About `count` tie lines, evenly spread between the same two ends.

    Distance is measured in √x, which crowds them towards the edges, where a solute's
    distribution changes fastest.
    """
    # A plait point gives no direction to start from, so its neighbour stays as well.
    finite = np.flatnonzero(lengths(lines) > 0)
    first, last = finite[0], finite[-1]
    if first == last:
        return lines
    inner = lines[..., first : last + 1]
    path = np.cumsum([0, *np.linalg.norm(np.diff(np.sqrt(inner)), axis=(0, 1))])
    targets = np.linspace(0, path[-1], count)[1:-1]
    feeds, start = (
        np.array([np.interp(targets, path, row) for row in known])
        for known in (inner.mean(0), _ln_K(liquid, inner))
    )
    state = two_liquids(liquid, feeds, start)
    good = state.split & state.converged
    good &= tangent_plane_minimum(liquid, state.x[0])[0] > UNSTABLE
    if good.mean() < 0.9:
        return lines
    return np.dstack([lines[..., : first + 1], state.x[..., good], lines[..., last:]])


def _ln_K(liquid: ActivityModel, lines: Array) -> Array:
    """ln(x^I/x^II), also of an absent component: the flash variables at a tie line's midpoint."""
    return liquid.ln_gamma(lines[1]) - liquid.ln_gamma(lines[0])


def _feeds(origin: Array, ahead: Array, step: float) -> Array:
    """Evenly spaced feeds (3, B); a row that reaches an edge ends exactly on it."""
    room = np.divide(origin, -ahead, out=np.full(3, np.inf), where=ahead < 0)
    distances = step * _ROW
    feeds = origin[:, None] + ahead[:, None] * distances[distances < room.min()]
    if feeds.shape[1] == len(_ROW):
        return feeds
    on_edge = np.where(room == room.min(), 0.0, origin + ahead * room.min())
    return np.column_stack([feeds, on_edge])


def _leading(passed: Mask) -> int:
    return len(passed) if passed.all() else int(passed.argmin())


def _moves(lines: Array) -> Array:
    return np.abs(np.diff(lines)).max((0, 1))


def _continues(liquid: ActivityModel, lines: Array) -> Mask:
    """Which tie lines (M - 1,) lie on the same two branches as their predecessors."""
    length = lengths(lines)
    near = _moves(lines) < np.minimum(_LONGEST_MOVE, 0.7 * np.minimum(length[1:], length[:-1]))
    # A branch that steps over an unstable range has missed a narrow three-liquid triangle.
    chords = lines[:, :, None, :-1] + np.diff(lines)[:, :, None] * _CHORD
    unstable = inside_spinodal(liquid, chords.swapaxes(0, 1).reshape(3, -1))
    return near & ~unstable.reshape(-1, len(near)).any(0)


def _plait_ahead(liquid: ActivityModel, last: Array, ahead: Array) -> Array | None:
    plait = plait_point(liquid, last)
    if plait is None:
        return None
    offset = plait - last.mean(0)
    if offset @ ahead < 0 or np.abs(offset).max() > lengths(last):
        return None
    return plait if tangent_plane_minimum(liquid, plait[:, None])[0][0] > UNSTABLE else None


def _triangle_ahead(liquid: ActivityModel, last: Array, third: Array, side: float) -> Array | None:
    """Three stable liquids (3, 3), of which the first two continue the tie line `last`."""
    guess = np.vstack([last, third]) + 1e-30
    z = guess.mean(0)
    share, converged = many_liquids(liquid, z[:, None], (guess / guess.sum(0))[..., None])
    amounts = share[..., 0] * z
    if not (converged[0] and amounts.any(1).all()):
        return None
    phases = amounts / amounts.sum(1, keepdims=True)
    orders = (phases[list(order)] for order in permutations(range(3)))
    phases = min(orders, key=lambda x: np.abs(x[:2] - last).sum())
    beyond = side * normal(phases[:2]) @ (phases[2] - phases[0]) > 0
    stable = tangent_plane_minimum(liquid, phases[0][:, None])[0][0] > UNSTABLE
    return (
        phases
        if beyond and stable and _continues(liquid, np.dstack([last, phases[:2]]))[0]
        else None
    )
