"""Activity coefficients and phase equilibria at conditions that the user chooses."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from thermodb.compounds import Registry
from thermodb.compounds.vapour import LEVELS, choose_vapour, doubts, vapour_of
from thermodb.errors import ThermodbError, UsageError, one_of
from thermodb.numerics.activity import MODELS
from thermodb.numerics.arrays import Array
from thermodb.numerics.equilibrium.azeotropes import azeotropes
from thermodb.numerics.equilibrium.bubble_dew import Saturated, bubble, dew
from thermodb.numerics.equilibrium.solids import Solid, eutectic, liquidus, solubility
from thermodb.numerics.equilibrium.split import liquid_split
from thermodb.numerics.pure.volume import ROOM
from thermodb.numerics.regression.parametrisation import ISOTHERMAL
from thermodb.table import Table
from thermodb.units import parse_quantity
from thermodb.workflows.fitting import solids, tie_lines, vapour_liquid
from thermodb.workflows.liquids import LiquidOptions, Mixture, mixture_of
from thermodb.workflows.workspace import Workspace

Composition = str | float | Sequence[float]
_SOLIDS = ("solubility", "liquidus", "eutectic")
_MARGIN = 5.0  # K beyond a fit's data that are not worth a warning


@dataclass(frozen=True)
class Conditions:
    """Where to predict. `x` is one composition or several; the last fraction may be left out."""

    x: Composition | Sequence[Composition] = ()
    temperature: str | float | None = None
    pressure: str | float | None = None
    vapour: str | None = None
    solid: str | None = None
    heat_capacity: bool = False

    @property
    def T(self) -> float | None:
        """In kelvin."""
        return None if self.temperature is None else parse_quantity("T", self.temperature)

    @property
    def p(self) -> float | None:
        """In pascal."""
        return None if self.pressure is None else parse_quantity("p", self.pressure)


def predict(space: Workspace, what: str, liquid: LiquidOptions, conditions: Conditions) -> Table:
    """One of gamma, split, bubble, dew, azeotrope, solubility, liquidus and eutectic."""
    what = one_of(what, ["gamma", "split", "bubble", "dew", "azeotrope", *_SOLIDS], "prediction")
    registry = space.registry()
    alpha = (tie_lines if what == "split" else vapour_liquid).ALPHA
    mixture = mixture_of(space, liquid, registry, alpha)
    if not liquid.components and what != "gamma":
        listed = (f"{i} is {compound.name}" for i, compound in enumerate(mixture.components, 1))
        space.feedback.note(f"component {', '.join(listed)}")
    with np.errstate(all="ignore"):
        if what in ("gamma", "split"):
            z = compositions(conditions.x, len(mixture.components))
            T = temperature_for(mixture, conditions.T, registry)
            return (_gamma if what == "gamma" else _split)(mixture, z, T)
        if what in _SOLIDS:
            return _with_solid(what, mixture, conditions, registry)
        return saturated(what, mixture, conditions, registry)


def compositions(given: Any, n: int) -> Array:
    """The mole fractions (n, B) that a user gave."""
    several = not isinstance(given, str | float | int) and all(
        not isinstance(item, float | int | np.number) for item in given
    )
    rows = [_composition(item, n) for item in (given if several else [given])]
    if not rows:
        raise UsageError(
            "no composition is given", f"Give --x with {n} mole fractions, parted by commas."
        )
    return np.array(rows).T


def temperature_for(mixture: Mixture, T: float | None, registry: Registry) -> float:
    """The temperature asked for, or the one to which the parameters belong."""
    ends = [end for fit in mixture.fits.values() for end in (fit.T_min_K, fit.T_max_K)]
    first = mixture.sources[0]
    if T is None and ends and np.ptp(ends) <= 1:
        return float(np.mean(ends))
    if (
        T is None
        and not ends
        and first.form == ISOTHERMAL
        and not MODELS[first.model].uses_temperature
    ):
        return ROOM  # it has no effect
    if T is None:
        raise UsageError("no temperature is given", "Give --temperature 25C.")
    _warn_beyond(mixture, np.array([T]), registry)
    return T


def _composition(given: Any, n: int) -> list[float]:
    try:
        x = [
            float(v) for v in (given.split(",") if isinstance(given, str) else np.atleast_1d(given))
        ]
    except ValueError:
        x = []
    if len(x) == n - 1:
        x.append(max(1 - sum(x), 0.0))
    if len(x) != n or not all(0 <= value <= 1 for value in x) or abs(sum(x) - 1) > 2e-3:
        remedy = (
            f"Give {n} mole fractions that sum to one, parted by commas; the last may be left out."
        )
        raise UsageError(f"'{given}' is no composition of {n} components", remedy)
    return [value / sum(x) for value in x]


def _warn_beyond(mixture: Mixture, T: Array, registry: Registry) -> None:
    for fit_id, fit in mixture.fits.items():
        if ((fit.T_min_K - _MARGIN > T) | (fit.T_max_K + _MARGIN < T)).any():
            span = f"{fit.T_min_K:g}" + (
                f" to {fit.T_max_K:g}" if fit.T_max_K > fit.T_min_K else ""
            )
            held = ", with its coefficients held" * (fit.temperature_form == ISOTHERMAL)
            registry.feedback.warn(
                f"fit {fit_id} is extrapolated beyond its data at {span} K{held}"
            )


def numbered(letter: str, z: Array) -> dict[str, float]:
    """Fractions as x1, x2, ..."""
    return {f"{letter}{i}": float(value) for i, value in enumerate(z, 1)}


def _gamma(mixture: Mixture, x: Array, T: float) -> Table:
    gamma = np.exp(mixture(np.array([T])).ln_gamma(x))
    if not np.isfinite(gamma).all():
        raise ThermodbError("γ is not finite", "Check the parameters and their unit.")
    return Table.of(
        ({"mixture": k + 1} if x.shape[1] > 1 else {})
        | {"component": compound.name, "x": float(x[i, k]), "gamma": float(gamma[i, k])}
        for k in range(x.shape[1])
        for i, compound in enumerate(mixture.components)
    )


def _split(mixture: Mixture, z: Array, T: float) -> Table:
    state = liquid_split(mixture(np.array([T])), z)
    if not state.converged.all():
        raise ThermodbError(
            "the liquid split did not converge", "Check the parameters and their unit."
        )
    return Table.of(
        ({"feed": k + 1} if z.shape[1] > 1 else {})
        | {"phase": phase + 1, "fraction": float(state.fraction[phase, k])}
        | numbered("x", state.x[phase, :, k])
        for k in range(z.shape[1])
        for phase in range(state.phases[k])
    )


def _with_solid(what: str, mixture: Mixture, conditions: Conditions, registry: Registry) -> Table:
    names = [compound.name for compound in mixture.components]
    name = registry.resolve(conditions.solid).name if conditions.solid else names[0]
    if name not in names or (what == "eutectic" and len(names) > 2):
        raise UsageError(
            "the solid is no component, or a eutectic's mixture no binary", "Check -c and --solid."
        )

    def crystal(index: int) -> Solid:
        compound, source = mixture.components[index], mixture.sources[0]
        fitted = "Tm" in source.values and "Tm" not in compound.constants
        needs = [] if fitted or "Tm" in compound.constants else [*solids.MELTING]
        added = registry.having(
            compound, [*needs, *(["dCp"] if conditions.heat_capacity else [])]
        ).constants
        return solids.solid_of(
            replace(compound, constants={**added, **compound.constants}), index, source.values
        )

    if what == "eutectic":
        x1, found = eutectic(mixture, crystal(0), crystal(1))
        x, T, name = np.array([[x1], [1 - x1]]), np.array([found]), " + ".join(names)
    elif what == "liquidus":
        x = compositions(conditions.x, len(names))
        T = liquidus(mixture, crystal(names.index(name)), x)[0]
    elif conditions.T is None:
        raise UsageError("no temperature is given", "Give --temperature 25C.")
    else:
        solvent = np.ones((2, 1)) if len(names) == 2 else compositions(conditions.x, len(names))
        T = np.full(solvent.shape[1], conditions.T)
        x = solubility(mixture, crystal(names.index(name)), solvent, T)
    if not np.isfinite(x + T).all():
        raise ThermodbError(
            f"there is no {what} of {name} here", "It may lie above the melting point."
        )
    _warn_beyond(mixture, T, registry)
    liquids = liquid_split(mixture(T), x).phases.tolist()
    return Table.of(
        {"solid": name, "T_K": float(T[k])} | numbered("x", x[:, k]) | {"liquids": liquids[k]}
        for k in range(len(T))
    )


def saturated(what: str, mixture: Mixture, conditions: Conditions, registry: Registry) -> Table:
    """Bubble points, dew points or azeotropes."""
    T, p = conditions.T, conditions.p
    if (T is None) == (p is None):
        raise UsageError(
            "give --temperature or --pressure, one of the two", "The other is the result."
        )
    # Parameters belong with the model of the vapour that they were fitted with.
    fitted = next((s.options["vapour"] for s in mixture.sources if "vapour" in s.options), None)
    asked = conditions.vapour and one_of(conditions.vapour, LEVELS, "vapour")
    choice = choose_vapour(mixture.components, asked or fitted, registry)
    compounds = [
        registry.having(c, needs) for c, needs in zip(mixture.components, choice.needs, strict=True)
    ]
    vapour = vapour_of(compounds, choice.level)
    if any(source.options.get("vapour_pressure") == "end-points" for source in mixture.sources):
        registry.feedback.warn(
            "the fit used its data's own end points, and this uses stored vapour pressures"
        )
    if what == "azeotrope":
        state = azeotropes(mixture, vapour, T, p)
    else:
        z = compositions(conditions.x, len(compounds))
        state = (
            dew(mixture, vapour, z, T, p)
            if what == "dew"
            else bubble(mixture, vapour, z, T, p, True)
        )
    if not np.isfinite(state.T + state.p).all():
        raise ThermodbError(
            f"no {what} point was found", "The conditions may lie beyond the critical point."
        )
    if len(state.T):
        _warn_beyond(mixture, state.T, registry)
        for doubt in doubts(compounds, choice.level, state.T.min(), state.T.max()):
            registry.feedback.warn(doubt)
    else:
        registry.feedback.note("there is no homogeneous azeotrope")
    return _rows(mixture, state, choice.level, what == "azeotrope", registry)


def _rows(
    mixture: Mixture, state: Saturated, level: str, azeotropic: bool, registry: Registry
) -> Table:
    liquids = liquid_split(mixture(state.T), state.x).phases.tolist() if len(state.T) else []
    if azeotropic and max(liquids, default=1) > 1:
        registry.feedback.warn(
            "where `liquids` is 2 the azeotrope is heterogeneous, and this row only its sign"
        )
    numbers = range(1, len(mixture.components) + 1)
    columns = [
        "T_K",
        "p_Pa",
        *(f"{letter}{i}" for letter in "xy" for i in numbers),
        "liquids",
        "vapour",
    ]
    values = np.vstack([state.T, state.p, state.x, state.y]).T.tolist()
    return Table(
        columns, [[*row, count, level] for row, count in zip(values, liquids, strict=True)]
    )
