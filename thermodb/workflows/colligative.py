"""A solvent's activity coefficient from one colligative measurement."""

import math

from thermodb.errors import UsageError
from thermodb.numerics import colligative
from thermodb.table import Table
from thermodb.units import parse_quantity
from thermodb.workflows.workspace import Workspace


def solvent_activity(
    space: Workspace,
    solvent: str,
    x: float,
    elevation: float | None = None,
    depression: float | None = None,
    osmotic_pressure: str | float | None = None,
    temperature: str | float | None = None,
) -> Table:
    """Activity and γ of a solvent of mole fraction `x`. Temperature differences are in kelvin."""
    if sum(given is not None for given in (elevation, depression, osmotic_pressure)) != 1:
        raise UsageError(
            "give one measurement", "One of --elevation, --depression, --osmotic-pressure."
        )
    if not 0 < x <= 1 or not 0 <= (elevation or depression or 0) < 100:
        raise UsageError(
            "a value is out of range", "--x is the solvent's mole fraction; a difference is in K."
        )
    registry = space.registry()
    compound = registry.resolve(solvent)
    if osmotic_pressure is not None:
        if temperature is None:
            raise UsageError("no temperature is given", "Give --temperature 25C.")
        T, used = parse_quantity("T", temperature), registry.having(compound, ["liquid_volume"])
        pressure = parse_quantity("p", osmotic_pressure)
        ln_activity = colligative.from_osmosis(pressure, T, 1e-6 * used.number("liquid_volume"))
    elif elevation is not None:
        used = registry.having(compound, ["Tb", "Hvap"])
        T = used.number("Tb") + elevation
        ln_activity = colligative.from_boiling(elevation, used.number("Tb"), used.number("Hvap"))
    else:
        used = registry.having(compound, ["Tm", "Hfus"])
        T = used.number("Tm") - (depression or 0)
        ln_activity = colligative.from_freezing(
            depression or 0, used.number("Tm"), used.number("Hfus")
        )
    for constant in used.constants.values():
        space.feedback.note(
            f"{constant.name} = {constant.value:g} {constant.unit} ({constant.origin})"
        )
    activity = math.exp(ln_activity)
    row = {
        "component": compound.name,
        "T_K": T,
        "x": x,
        "activity": activity,
        "gamma": activity / x,
    }
    return Table.of([row])
