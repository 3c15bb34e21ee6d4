"""A stored fit in the convention of another program."""

from collections.abc import Mapping, Sequence

import numpy as np

from thermodb.errors import ThermodbError
from thermodb.exporters import aspen, chemsep, dwsim, group_table, own, thermo
from thermodb.exporters.parameters import SIMULATED, CheckValue, Terms, matrices
from thermodb.numerics.activity import MODELS
from thermodb.records import Fit, Source
from thermodb.store import fits, sources
from thermodb.version import __version__
from thermodb.workflows.liquids import Parameters
from thermodb.workflows.shared_fits import one_system
from thermodb.workflows.workspace import Workspace

_SIMULATORS = {"aspen": aspen, "chemsep": chemsep, "dwsim": dwsim, "thermo": thermo}
TARGETS = (*_SIMULATORS, "json", "group-table")


def exported_fit(
    space: Workspace, fit_id: int, to: str, force: bool, dataset: str | None = None
) -> tuple[str, list[str]]:
    """The text, and the lines about it that the format has no room for."""
    with space.store.reading() as session:
        fit, stale = fits.load(session, fit_id)
    if dataset or to in _SIMULATORS:
        try:
            fit = one_system(space, fit, dataset)
        except ThermodbError as error:
            raise error.at(f"fit {fit_id}") from None
    with space.store.reading() as session:
        names = [part.dataset for part in fit.parts]
        cited = [*filter(None, [fit.source]), *sources.of_datasets(session, names).values()]
        query = "SELECT dataset, components FROM datasets WHERE list_contains($names, dataset)"
        systems = {row[0]: row[1] for row in session.table(query, names=names).rows}
        query = "SELECT name1, name2, correlation FROM fit_correlations WHERE fit_id = $id"
        correlations = [] if dataset else session.records(f"{query} ORDER BY ALL", id=fit_id)
    cited = list(dict.fromkeys(cited))
    doubts = ["stale: its data or constants have changed"] * stale + [fit.verdict] * bool(
        fit.faults
    )
    remarks = [
        f"Fit {fit_id} of thermodb {__version__}: {fit.model}, {'; '.join(doubts) or 'valid'}"
    ]
    remarks += _provenance(fit, cited)
    aside: list[str] = []
    try:
        if to == "json":
            state = {"fit_id": fit_id, "stale": stale}
            text = own.write(fit, state, cited, systems, correlations, _checks(fit))
        elif to == "group-table":
            text = group_table.write(fit, remarks)
        else:
            if fit.model in SIMULATED and len({frozenset(c) for c in systems.values()}) > 1:
                _require_one_system(fit, systems)
            terms = terms_of(fit, remarks)
            text = _SIMULATORS[to].write(terms)
            aside = terms.about() if to == "thermo" else []
        if doubts and not force:
            raise ThermodbError(f"it is {' and '.join(doubts)}", "Fit again, or give --force.")
    except ThermodbError as error:
        raise error.at(f"fit {fit_id}") from None
    for doubt in doubts:
        space.feedback.warn(f"fit {fit_id} is {doubt}")
    if to in _SIMULATORS:
        _caution(space, fit, to)
    return text, aside


def terms_of(fit: Fit, remarks: Sequence[str] = ()) -> Terms:
    """A fit of one system in the form that simulators share."""
    if fit.model not in SIMULATED or fit.property:
        cause = f"simulators are given {', '.join(SIMULATED)}, not {fit.model}"
        raise ThermodbError(cause, "Export it to json, or a group model to group-table.")
    if _has_several_systems(fit):
        raise ThermodbError("it describes several systems", "Export it to json.")
    values = {parameter.name: parameter.value for parameter in fit.parameters}
    return Terms(
        fit.model,
        fit.components,
        **matrices(fit.model, fit.components, fit.temperature_form, values, _middle(fit)),
        T_min_K=fit.T_min_K,
        T_max_K=fit.T_max_K,
        checks=_checks(fit),
        remarks=remarks,
    )


def _require_one_system(fit: Fit, systems: Mapping[str, Sequence[str]]) -> None:
    """A ternary with its own binaries is one system."""
    if not any({c.name for c in fit.components} == set(names) for names in systems.values()):
        raise ThermodbError("it describes several systems", "Export it to json.")


def _has_several_systems(fit: Fit) -> bool:
    return any("[" in parameter.name for parameter in fit.parameters)


def _middle(fit: Fit) -> float:
    return (fit.T_min_K + fit.T_max_K) / 2


def _checks(fit: Fit) -> list[CheckValue]:
    """Our γ in the middle and at both ends of the range, and with each component in excess."""
    if fit.model not in MODELS or fit.property or _has_several_systems(fit):
        return []
    n, liquid, middle = len(fit.components), Parameters.of(fit), _middle(fit)
    even = np.full(n, round(1 / n, 2))
    even[-1] = round(1 - even[:-1].sum(), 2)
    ends = [] if fit.temperature_form == "isothermal" else [fit.T_min_K, fit.T_max_K]
    states = [(T, even) for T in dict.fromkeys([middle, *ends])]
    states += [(middle, np.round(0.05 + (1 - 0.05 * n) * row, 2)) for row in np.eye(n)]
    return [
        CheckValue(T, x.tolist(), np.exp(liquid(np.array([T])).ln_gamma(x[:, None]))[:, 0].tolist())
        for T, x in states
    ]


def _provenance(fit: Fit, cited: Sequence[Source]) -> list[str]:
    if fit.temperature_form == "isothermal":
        held = f"Range: {_middle(fit):g} K only; the fit is isothermal and holds only there"
    else:
        held = f"Range: {fit.T_min_K:g} to {fit.T_max_K:g} K"
    works = [f"Source: {s.citation}{f' doi:{s.doi}' if s.doi else ''}" for s in cited]
    vapour = []
    if "vapour" in fit.options:
        own = fit.options.get("vapour_pressure") == "end-points"
        pure = "the data's own pure points" if own else "the stored vapour pressures"
        vapour = [
            f"Vapour: {fit.options['vapour']}, with {pure}; other choices give other pressures"
        ]
    return [held, *vapour, f"Data: {', '.join(part.dataset for part in fit.parts)}", *works]


def _caution(space: Workspace, fit: Fit, to: str) -> None:
    warn = space.feedback.warn
    if fit.temperature_form == "isothermal":
        warn(f"the fit is isothermal: its constant energies hold only at {_middle(fit):g} K")
    if to in ("chemsep", "dwsim") and fit.model != "nrtl":
        which = "r and q" if fit.model == "uniquac" else "liquid volumes"
        warn(f"{to} takes {which} from its own compounds; set them to those in the comments")
    if to == "chemsep" and (lacking := [c.name for c in fit.components if not c.cas]):
        warn(f"no CAS number for {', '.join(lacking)}; put ChemSep's own ID into the file")
