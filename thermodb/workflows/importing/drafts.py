"""Making a draft fit to store: compounds resolved, every point complete and in range."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError, raise_any
from thermodb.numerics.equilibrium.miscibility import infer_miscibility
from thermodb.records import Compound, Draft, Identity, Row
from thermodb.workflows.importing.compositions import Compositions
from thermodb.workflows.splits import parse_splits

_NEEDED = {"lle": ("T", "x1_I", "x1_II"), "vle": ("T", "p", "x1"), "pure": ()} | dict.fromkeys(
    ("mixture", "sle", "cloud"), ("T", "x1")
)
_COMPONENTS = {"vle": (2, 2), "pure": (1, 1)}
_LACKING = {
    "T": ("no temperature", "Give --temperature 25C, or add a column T/K."),
    "p": ("no pressure", "Give --pressure 101.3kPa, or add a column p/kPa."),
    "x1": ("no liquid composition", "Add a column x1."),
    "x1_I": ("no composition of phase I", "A tie line needs x1_I, ... and x1_II, ..."),
    "x1_II": ("no composition of phase II", "A tie line needs x1_I, ... and x1_II, ..."),
}
_WATER = "7732-18-5"


def completed(draft: Draft, registry: Registry, place: str, lenient: bool = False) -> Draft:
    """The draft as it will be stored. Errors name `place` and the line."""
    try:
        components = _components(draft, registry)
        masses = None
        if draft.basis == "mass":
            masses = [registry.having(c, ["molar_mass"]).number("molar_mass") for c in components]
        compositions = Compositions(draft.rows, len(components), masses, lenient)
        if draft.splits:
            parse_splits(draft.splits, len(components))
    except ThermodbError as error:
        raise ThermodbError(error.cause, error.remedy).at(place) from None
    rows, errors = [], []
    for row in draft.rows:
        try:
            rows.append(_checked(compositions.in_moles(row), draft.kind))
        except ThermodbError as error:
            errors.append(error.at(place, row.line))
    if len(errors) == len(draft.rows) > 1 and len({error.cause for error in errors}) == 1:
        raise ThermodbError(errors[0].cause, errors[0].remedy).at(place)
    raise_any(errors, place)
    draft = replace(draft, components=tuple(components), rows=tuple(rows))
    try:
        return replace(draft, roles=_roles(draft, registry))
    except ThermodbError as error:
        raise error.at(place) from None


def _components(draft: Draft, registry: Registry) -> list[Compound]:
    fewest, most = _COMPONENTS.get(draft.kind, (2, 4))
    if not fewest <= len(draft.components) <= most:
        number = f"{fewest} to {most}" if fewest < most else str(most)
        cause = f"{draft.kind} data need {number} components, not {len(draft.components)}"
        raise ThermodbError(cause, "Give -c NAME once for each.")
    components = [
        c if isinstance(c, Compound) else _resolved(c.name, registry) for c in draft.components
    ]
    names = [compound.name for compound in components]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise ThermodbError(f"two components are both {repeated[0]}", "Name each once.")
    return components


def _resolved(text: str, registry: Registry) -> Compound:
    """A name, perhaps with its code in brackets, as an export writes it."""
    match = re.fullmatch(
        r"(.+) \[(?:CAS ([\d-]+)|([A-Z]{14}-[A-Z]{10}-[A-Z])|no CAS number)\]", text
    )
    if not match:
        return registry.resolve(text)
    given = Identity(match[1], match[2], match[3])
    if given.cas or given.inchikey:
        return registry.identified(given)
    return registry.known(given.name) or registry.create(given)


def _checked(row: Row, kind: str) -> Row:
    for quantity in _NEEDED[kind]:
        if quantity not in row.cells:
            raise ThermodbError(*_LACKING[quantity])
    for quantity in ("T", "p", "density", "viscosity", "refractive_index", "Tm"):
        if (cell := row.cells.get(quantity)) and cell.value <= 0:
            cause = f"{quantity} is {cell.printed} {cell.unit}, not above zero in SI units"
            raise ThermodbError(cause, "Check its sign and unit.")
    return row


def _roles(draft: Draft, registry: Registry) -> dict[str, str]:
    """The declared roles, and for ternary tie lines the others as the data suggest them."""
    names = [component.name for component in draft.components]
    roles = {role: _component(text, names, registry) for role, text in draft.roles.items()}
    if len(set(roles.values())) < len(roles):
        raise ThermodbError("one component is given two roles", "Give each its own.")
    if draft.kind == "sle" and "solid" not in roles:
        registry.feedback.note(f"{draft.name}: the solid is taken as {names[0]}; see --solid")
        roles["solid"] = names[0]
    if draft.kind != "lle" or len(names) != 3:
        return roles
    suggested = dict(zip(("carrier", "solute", "solvent"), _extraction_order(draft), strict=True))
    free = [names[k] for k in suggested.values() if names[k] not in roles.values()]
    for role, k in suggested.items():
        if role not in roles and names[k] in free:
            roles[role] = free.pop(free.index(names[k]))
    return {role: roles.get(role) or free.pop() for role in suggested}


def _extraction_order(draft: Draft) -> tuple[int, int, int]:
    """Carrier, solute and solvent: the solute is the one outside the least miscible pair."""
    phases = [[f"x{i}_{phase}" for i in (1, 2, 3)] for phase in ("I", "II")]
    x = np.array([[[row.cells[q].value for row in draft.rows] for q in phase] for phase in phases])
    pairs = (parse_splits(draft.splits, 3) if draft.splits else infer_miscibility(x)).allowed
    first, second = pairs[0]
    aqueous = [k for k in pairs[0] if draft.components[k].cas == _WATER]
    # In a type II system the solvent is the one that mixes with neither of the others.
    carrier = next(iter(aqueous), second if len(pairs) > 1 and first in pairs[1] else first)
    return carrier, 3 - first - second, first + second - carrier


def _component(text: str, names: Sequence[str], registry: Registry) -> str:
    if text.isdigit() and 1 <= int(text) <= len(names):
        return names[int(text) - 1]
    compound = registry.known(text)
    if compound is None or compound.name not in names:
        raise ThermodbError(
            f"'{text}' is none of the components", f"Choose from {', '.join(names)}."
        )
    return compound.name
