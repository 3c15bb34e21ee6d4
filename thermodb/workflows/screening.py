"""Ranking solvents for taking a solute out of a carrier."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError, UsageError, one_of
from thermodb.numerics.activity import ActivityModel
from thermodb.numerics.arrays import Array
from thermodb.numerics.equilibrium.diagram import phase_diagram
from thermodb.numerics.extraction import CARRIER, SOLUTE, SOLVENT
from thermodb.numerics.extraction.cascade import MOST_STAGES, fewest_stages, minimum_solvent
from thermodb.numerics.extraction.tie_lines import at_content, working_lines
from thermodb.table import Table
from thermodb.units import parse_quantity
from thermodb.workflows.groups import by_groups
from thermodb.workflows.liquids import LiquidOptions, Mixture, mixture_of
from thermodb.workflows.workspace import Workspace

NEAR = 5.0  # K: a fit this close to its data's temperature still beats a prediction
EXCESS = 1.5  # the solvent used, as a multiple of the least
_RANKED = {"D": -1, "selectivity": -1, "area": -1, "solvent_loss": 1, "min_solvent_ratio": 1}
_COLUMNS = ("rank", "solvent", "from", *_RANKED, "solvent_ratio", "stages", "recovery", "note")

_KNOWN = """
    WITH sets AS (
        SELECT dataset, dataset_id,
               list_filter(components, lambda c: c NOT IN ($carrier, $solute))[1] AS solvent
        FROM datasets
        WHERE kind = 'lle' AND n_components = 3 AND list_has_all(components, [$carrier, $solute])
    ), usable AS (
        SELECT fit_id, u.dataset, u.deviation, greatest(T_min_K - $T, $T - T_max_K, 0) AS away
        FROM fits JOIN fit_datasets u USING (fit_id)
        WHERE valid AND NOT stale AND origin = 'fitted' AND len(components) = 3 AND away <= $near
          AND verdict NOT LIKE '%underdetermined%'
    )
    SELECT solvent, first(fit_id ORDER BY round(away), deviation, fit_id) AS fit_id
    FROM sets LEFT JOIN usable USING (dataset) GROUP BY solvent ORDER BY min(dataset_id)"""


@dataclass(frozen=True)
class Duty:
    """What is to be extracted. `concentration` is the solute's fraction in the feed."""

    solute: str
    carrier: str
    concentration: float
    temperature: str | float = 298.15
    solvents: Sequence[str] = ()
    """Default: every solvent with tie lines for this solute and carrier."""
    basis: str = "mass"
    recovery: float = 0.99
    solvent_ratio: float | None = None
    model: str | None = None
    """The prediction for solvents without a fit; default unifac-lle, and unifac where that lacks groups."""
    rank_by: str | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "basis", one_of(self.basis, ["mass", "mole"], "basis"))
        for name in ("concentration", "recovery"):
            if not 0 < getattr(self, name) < 1:
                raise UsageError(
                    f"{name} {getattr(self, name)} is not between 0 and 1", "Give a fraction."
                )
        if self.solvent_ratio is not None and not 0 < self.solvent_ratio < 1e6:
            raise UsageError(
                f"solvent ratio {self.solvent_ratio} is not positive", "Give solvent over feed."
            )


def screen(space: Workspace, duty: Duty) -> Table:
    """One row for each solvent, the best first."""
    criteria = [one_of(duty.rank_by, _RANKED, "criterion")] if duty.rank_by else list(_RANKED)[:3]
    registry, T = space.registry(), parse_quantity("T", duty.temperature)
    carrier, solute = (registry.resolve(name).name for name in (duty.carrier, duty.solute))
    known: dict[str, int | None] = {}
    if space.store.exists:
        with space.store.reading() as session:
            rows = session.table(_KNOWN, carrier=carrier, solute=solute, T=T, near=NEAR).rows
        known = {row[0]: row[1] for row in rows}
    if not duty.solvents and not known:
        raise ThermodbError(
            f"no tie lines hold {carrier} and {solute}", "Name candidates with --solvent."
        )
    records, failures = [], []
    for name in space.feedback.track(
        duty.solvents or known, "Screening", len(duty.solvents or known)
    ):
        try:
            names = [carrier, solute, registry.resolve(name).name]
            mixture, origin = _mixture(space, registry, names, known.get(names[2]), duty.model)
            masses = [
                registry.having(c, ["molar_mass"] * (duty.basis == "mass"))
                for c in mixture.components
            ]
            weights = np.array([c.number("molar_mass") if c.constants else 1.0 for c in masses])
            with np.errstate(all="ignore"):
                figures = _figures(mixture(np.array([T])), weights, duty)
            records.append({"solvent": names[2], "from": origin} | figures)
        except ThermodbError as error:
            failures.append(error.at(name))
    ranked = _ranked(records, criteria)
    return replace(
        Table(_COLUMNS, [[row.get(key) for key in _COLUMNS] for row in ranked]), failures=failures
    )


def _mixture(
    space: Workspace, registry: Registry, names: list[str], fit_id: int | None, model: str | None
) -> tuple[Mixture, str]:
    if fit_id is not None:
        mixture = mixture_of(space, LiquidOptions(fit_id, components=names), registry, 0.0)
        fit = mixture.fits[fit_id]
        return mixture, f"fit {fit_id} ({fit.model}, {fit.parts[0].dataset})"
    for fallback in [] if model else ["unifac-lle"]:
        try:
            return _mixture(space, registry, names, None, fallback)
        except ThermodbError:
            continue
    model = model or "unifac"
    if not by_groups(model):
        raise UsageError(f"{model} cannot predict", "Give a group model, such as --model unifac.")
    return mixture_of(
        space, LiquidOptions(model=model, components=names), registry, 0.0
    ), f"predicted ({model})"


def _figures(liquid: ActivityModel, weights: Array, duty: Duty) -> dict[str, Any]:
    diagram = phase_diagram(liquid)
    figures: dict[str, Any] = {"area": diagram.area if diagram.complete else None}
    lines = working_lines(liquid, diagram)
    if lines is None:
        return figures | {"note": "it mixes with the carrier"}
    line = at_content(lines, weights, duty.concentration)
    if line is None:
        return figures | {"note": "no raffinate holds that much solute"}
    raffinate, extract = line * weights / (line @ weights)[:, None]
    D = float(extract[SOLUTE] / raffinate[SOLUTE])
    selectivity = D * float(raffinate[CARRIER] / extract[CARRIER])
    figures |= {"D": D, "selectivity": selectivity, "solvent_loss": float(raffinate[SOLVENT])}
    feed = np.array([1 - duty.concentration, duty.concentration, 0.0]) / weights
    least = minimum_solvent(lines, feed, duty.recovery) * float(weights[SOLVENT])
    if not np.isfinite(least):
        return figures | {"note": "no amount of solvent gives that recovery"}
    ratio = duty.solvent_ratio or EXCESS * least
    figures |= {"min_solvent_ratio": least, "solvent_ratio": ratio}
    found = (
        fewest_stages(liquid, lines, feed, ratio / weights[SOLVENT], duty.recovery)
        if ratio > least
        else None
    )
    if found is None:
        return figures | {
            "note": f"no cascade of up to {MOST_STAGES} two-liquid stages reaches the recovery"
        }
    return figures | {"stages": found.extract.shape[1], "recovery": found.recovery}


def _ranked(records: list[dict[str, Any]], criteria: Sequence[str]) -> list[dict[str, Any]]:
    """By the mean of the places in each criterion; a solvent that lacks one goes last, without a rank."""
    whole = [row for row in records if all(row.get(key) is not None for key in ("D", *criteria))]

    def places(row: dict[str, Any]) -> tuple[int, float]:
        better = sum(
            _RANKED[k] * other[k] < _RANKED[k] * row[k] for k in criteria for other in whole
        )
        return better, -row["D"]

    ranked = [row | {"rank": rank} for rank, row in enumerate(sorted(whole, key=places), 1)]
    return ranked + [row for row in records if row not in whole]
