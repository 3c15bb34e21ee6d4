"""Taking one system out of a fit in which many share a pair."""

from collections.abc import Collection
from dataclasses import replace

from thermodb.errors import ThermodbError
from thermodb.records import Fit
from thermodb.workflows.workspace import Workspace

_LISTED = 6


def one_system(
    space: Workspace, fit: Fit, dataset: str | None, compounds: Collection[str] = ()
) -> Fit:
    """The fit as if made for the named dataset's system, or for the only one of these compounds."""
    units: dict[str, list[str]] | None = fit.options.get("units")
    names = [part.dataset for part in fit.parts]
    if dataset and dataset not in names:
        raise ThermodbError(f"it does not describe {dataset}", f"It describes {_some(names)}.")
    if units is None:
        return fit
    query = """SELECT dataset, any_value(components), min(value), max(value)
               FROM datasets JOIN measurements USING (dataset)
               WHERE quantity = 'T' AND list_contains($names, dataset) GROUP BY dataset"""
    with space.store.reading() as session:
        known = {row[0]: row[1:] for row in session.table(query, names=names).rows}

    def owner(name: str) -> str | None:
        held = set(known[name][0]) if name in known else None
        return name if name in units else next((u for u in units if set(units[u]) == held), None)

    found = [owner(dataset)] if dataset else [u for u in units if set(units[u]) == set(compounds)]
    if len(found) != 1 or (unit := found[0]) is None:
        choices = _some(list(filter(None, found)) or list(units))
        raise ThermodbError(
            "it has several sets of parameters", f"Choose one with --dataset: {choices}."
        )
    own = _kept(fit, units[unit], f"[{unit}]")
    parts = [part for part in fit.parts if owner(part.dataset) == unit]
    T = [T for part in parts for T in known.get(part.dataset, ())[1:]] or [fit.T_min_K, fit.T_max_K]
    return replace(own, parts=parts, T_min_K=min(T), T_max_K=max(T))


def shared_pair(fit: Fit) -> Fit:
    """The binary that all systems of the fit have in common; any other fit as it is."""
    return _kept(fit, fit.options["share"], None) if "units" in fit.options else fit


def _kept(fit: Fit, names: list[str], suffix: str | None) -> Fit:
    compounds = {compound.name: compound for compound in fit.components}
    parameters = [
        replace(parameter, name=parameter.name.removesuffix(suffix or ""))
        for parameter in fit.parameters
        if "[" not in parameter.name or (suffix and parameter.name.endswith(suffix))
    ]
    return replace(
        fit,
        components=tuple(compounds[name] for name in names),
        parameters=parameters,
        options={key: value for key, value in fit.options.items() if key != "units"},
        covariance=None,
    )


def _some(names: list[str]) -> str:
    return ", ".join(names[:_LISTED]) + ", ..." * (len(names) > _LISTED)
