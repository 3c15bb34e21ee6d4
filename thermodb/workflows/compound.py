"""Showing and setting a compound's identity and constants."""

from collections.abc import Mapping
from dataclasses import replace

from thermodb.compounds import Registry, library
from thermodb.compounds.constants import parse_constants
from thermodb.errors import ThermodbError, UsageError
from thermodb.records import Compound, Constant, Identity, Rank
from thermodb.store import compounds
from thermodb.table import Table
from thermodb.workflows.workspace import Workspace


def show_compound(space: Workspace, name: str) -> Table:
    """One row for each constant, with its origin. The compound need not be stored."""
    return _listing(space.registry().resolve(name))


def set_compound(space: Workspace, name: str, settings: Mapping[str, object]) -> Table:
    """Set constants, `cas` or an `alias`; `origin` says where they are from.

    A name that nobody knows becomes a new compound.
    """
    given = dict(settings)
    cas, alias, origin = (str(given.pop(key, "")).strip() for key in ("cas", "alias", "origin"))
    constants = parse_constants(given, f"user: {origin}" if origin else "user", Rank.USER)
    if not name.strip() or not (constants or cas or alias):
        raise UsageError("nothing to set", "Give a name and settings such as r=3.39 q=2.91.")
    if cas and not library.as_cas(cas):
        raise ThermodbError(f"'{cas}' is not a CAS number", "Write it as 7732-18-5.")
    registry = space.registry()
    compound = _identified(registry, name.strip(), cas)
    for text in filter(None, (cas, alias)):
        if (other := registry.known(text)) and other.name != compound.name:
            raise ThermodbError(f"'{text}' already stands for {other.name}", "Use that compound.")
    compound = replace(compound, aliases=(*compound.aliases, name.strip(), *filter(None, [alias])))
    changed = [c for c in constants if compound.constants.get(c.name) != c]
    with space.store.writing() as session:
        compounds.restate(session, compound, changed)
        return _listing(compounds.load(session)[compound.name])


def _identified(registry: Registry, name: str, cas: str) -> Compound:
    if not cas:
        compound = registry.find(name)
        if compound is None:
            registry.feedback.note(f"'{name}' is a new compound, without a CAS number")
        return compound or registry.create(Identity(name))
    if compound := registry.known(name):
        return replace(compound, cas=cas)
    if compound := registry.known(cas):
        return compound
    found = library.identify(cas)
    return registry.create(replace(found or Identity(name), name=name, cas=cas))


def _listing(compound: Compound) -> Table:
    head = {"compound": compound.name, "cas": compound.cas}
    rows = [head | _described(constant) for constant in compound.constants.values()]
    return Table.of(rows or [head])


def _described(constant: Constant) -> dict[str, object]:
    return {
        "constant": constant.name,
        "value": constant.value,
        "unit": constant.unit,
        "coefficients": constant.coefficients and list(constant.coefficients),
        "form": constant.form,
        "T_min_K": constant.T_min_K,
        "T_max_K": constant.T_max_K,
        "origin": constant.origin,
    }
