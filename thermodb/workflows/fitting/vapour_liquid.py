"""Fits to binary vapour-liquid data: from datasets to the regression, and on to a record."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError, one_of
from thermodb.numerics.arrays import Array
from thermodb.numerics.equilibrium.azeotropes import azeotrope_onsets
from thermodb.numerics.equilibrium.bubble_dew import Liquid, bubble
from thermodb.numerics.equilibrium.vapour import Vapour
from thermodb.numerics.regression.blocks import Block, joined
from thermodb.numerics.regression.linearisations import from_straight_line, straight_line
from thermodb.numerics.regression.one_liquid import miscible_block, splits_in_range
from thermodb.numerics.regression.parametrisation import ISOTHERMAL, Parametrisation
from thermodb.numerics.regression.search import best_fit
from thermodb.numerics.regression.vapour_liquid import OBJECTIVES, VapourLiquid, vapour_liquid_block
from thermodb.records import Curve, Dataset, Fit, FitPart
from thermodb.workflows.fitting.options import FitOptions
from thermodb.workflows.fitting.task import Task, new_task, temperature_form
from thermodb.workflows.vapour import is_isobaric, is_isothermal, measured, with_vapour

ALPHA = 0.3
LINEAR = "linear"
_LINEARISED = ("margules", "van-laar")
_CURVE = np.sin(np.linspace(0, np.pi / 2, 49)) ** 2
_BEYOND = 150.0  # K above the data up to which an azeotrope's onset is looked for


def unsuited(dataset: Dataset, model: str) -> str | None:
    """Every activity model can describe a binary's vapour-liquid equilibrium."""
    return None


def plan(
    datasets: Sequence[Dataset], model: str, options: FitOptions, registry: Registry
) -> list[Task]:
    """The task of fitting one set, or several of one system together."""
    objective = one_of(options.objective or OBJECTIVES[0], [*OBJECTIVES, LINEAR], "objective")
    if objective == LINEAR and model not in _LINEARISED:
        raise ThermodbError(f"{model} has no linear form", "Choose margules or van-laar.")
    # Along one isobar T follows x, so that a and b cannot be told apart.
    usual = ISOTHERMAL if objective == LINEAR else "linear" if len(datasets) > 1 else "constant"
    form = temperature_form(datasets, options, usual)
    if objective == LINEAR and form != ISOTHERMAL:
        raise ThermodbError(
            "a straight line gives no temperature dependence", "Drop --temperature-form."
        )
    components, chosen = with_vapour(datasets, options.vapour, options.vapour_pressure, registry)
    chosen |= {"objective": objective, "miscible": options.miscible}
    task = new_task(model, datasets, components, form, options, ALPHA, chosen, registry)
    _require_enough(task)
    return [task]


def block(task: Task, space: Parametrisation) -> Block:
    """The residuals of all the task's sets."""
    return vapour_liquid_block(space, _all_points(task), task.options["objective"])


def regress(task: Task, data: VapourLiquid) -> tuple[dict[str, float], tuple[str, ...]]:
    """The best parameters, and those of them that ended at a bound."""
    if task.options["objective"] == LINEAR:
        return from_straight_line(task.model, *_line(task, data)[2:]), ()
    space = Parametrisation(task.system, data.T, task.fixed)
    blocks = [vapour_liquid_block(space, data, task.options["objective"])]
    if task.options["miscible"] and space.size:
        blocks.append(miscible_block(space, data.T))
    theta = best_fit(joined(blocks), space, task.seed or 0)
    return space.parameters(theta), space.at_bounds(theta)


def solve(task: Task) -> Fit:
    """Regress the parameters."""
    return evaluate(task, *regress(task, _all_points(task)))


def evaluate(task: Task, parameters: Mapping[str, float], at_bounds: Sequence[str] = ()) -> Fit:
    """What the parameters give for the data, and whether they are valid."""
    parameters = {**parameters, **task.fixed}
    liquid = partial(task.system.liquid, parameters)
    sets = [measured(dataset, task.components, task.options) for dataset in task.datasets]
    data = VapourLiquid.joined([points for _, points in sets])
    faults = splits_in_range(task.system, parameters, [(d.x[0], d.T) for _, d in sets])
    with np.errstate(all="ignore"):
        residuals = _residuals(data, liquid)
        parts = [_part(task, d, *pair, liquid) for d, pair in zip(task.datasets, sets, strict=True)]
        results = _figures(residuals, task.adjusted(parameters)) | _onset(
            task, sets[0][0], liquid, data.T
        )
    objective = task.options["objective"]
    if objective == LINEAR:
        X, Y, intercept, slope = _line(task, data)
        value = float(np.nansum((Y - intercept - slope * X) ** 2))
    else:
        value = sum(float(np.nansum(residuals[name] ** 2)) for name in objective.split("-"))
    remarks = (
        ["--miscible forbids that"]
        if faults and not task.options["miscible"] and not task.given and task.adjusted(parameters)
        else []
    )
    return task.result(
        parameters,
        faults,
        at_bounds,
        remarks,
        objective=objective,
        objective_value=value,
        deviation=_rms(residuals["pressure"]),
        parts=parts,
        results=results,
    )


def _all_points(task: Task) -> VapourLiquid:
    return VapourLiquid.joined(
        [measured(d, task.components, task.options)[1] for d in task.datasets]
    )


def _require_enough(task: Task) -> None:
    data, objective = _all_points(task), task.options["objective"]
    usable = data.mixed if objective == "pressure" else data.complete
    if objective == LINEAR:
        usable = np.isfinite(straight_line(task.model, data)[1])
    if objective != "pressure" and not data.complete.any():
        raise ThermodbError(f"the objective {objective} needs measured y", "Leave out --objective.")
    task.require_points(int(usable.sum()))


def _line(task: Task, data: VapourLiquid) -> tuple[Array, Array, float, float]:
    X, Y = straight_line(task.model, data)
    slope, intercept = np.polyfit(X[np.isfinite(Y)], Y[np.isfinite(Y)], 1)
    return X, Y, float(intercept), float(slope)


def _residuals(data: VapourLiquid, liquid: Liquid) -> dict[str, Array]:
    """Calculated minus measured, under the names that the objectives are made of."""
    ln_gamma = liquid(data.T).ln_gamma(data.x)
    ratio, y = data.boiling(ln_gamma)
    gamma = ln_gamma - data.ln_gamma
    y1 = np.where(data.mixed, y[0] - data.y[0], np.nan)
    return {"pressure": ratio - 1, "y": y1, "gamma": gamma, "gibbs": (data.x * gamma).sum(0)}


def _rms(values: Array) -> float:
    known = values[np.isfinite(values)]
    return float(np.sqrt(np.mean(known**2))) if len(known) else np.nan


def _figures(residuals: Mapping[str, Array], adjusted: int) -> dict[str, float]:
    """The deviations, and Akaike's criterion for small samples from those in pressure."""
    N, k = len(residuals["pressure"]), adjusted + 1
    y = np.abs(residuals["y"])
    figures = {"mean_abs_dy": _rms(np.sqrt(y)) ** 2, "rms_gE_RT": _rms(residuals["gibbs"])}
    if k + 1 < N:
        variance = _rms(residuals["pressure"]) ** 2
        figures["AICc"] = float(N * np.log(variance) + 2 * k + 2 * k * (k + 1) / (N - k - 1))
    return figures


def _onset(task: Task, vapour: Vapour, liquid: Liquid, T: Array) -> dict[str, float]:
    if len(task.datasets) == 1 or task.form == ISOTHERMAL:
        return {}
    critical = [0.95 * virial.Tc for virial in vapour.virial]
    onsets = azeotrope_onsets(liquid, vapour, T.min() - 20, min([T.max() + _BEYOND, *critical]))
    if not len(onsets.T):
        return {}
    first = onsets.T.argmin()
    found = {"T_K": onsets.T[first], "p_Pa": onsets.p[first], "x1": onsets.x[0, first]}
    return {f"azeotrope_onset_{name}": float(value) for name, value in found.items()}


def _part(
    task: Task, dataset: Dataset, vapour: Vapour, data: VapourLiquid, liquid: Liquid
) -> FitPart:
    ln_gamma = liquid(data.T).ln_gamma(data.x)
    ratio, y = data.boiling(ln_gamma)
    calculated = {"p": ratio * data.p, "y1": y[0], "y2": y[1]} | _gammas(data.x, ln_gamma)
    calculated |= {f"{name}_measured": v for name, v in _gammas(data.x, data.ln_gamma).items()}
    residuals = _residuals(data, liquid)
    results = _figures(residuals, 0)
    results.pop("AICc", None)
    curves = []
    if is_isobaric(dataset):
        calculated["T"] = bubble(liquid, vapour, data.x, p=data.p).T
        results["rms_dT_K"] = _rms(calculated["T"] - data.T)
    if is_isobaric(dataset) or is_isothermal(dataset):
        held = {"p": data.p.mean()} if is_isobaric(dataset) else {"T": data.T.mean()}
        line = bubble(liquid, vapour, np.array([_CURVE, 1 - _CURVE]), **held)
        along = {
            "x1": line.x[0],
            "x2": line.x[1],
            "y1": line.y[0],
            "y2": line.y[1],
            "T": line.T,
            "p": line.p,
        }
        curves.append(Curve("bubble", along | _gammas(line.x, liquid(line.T).ln_gamma(line.x))))
    if task.options["objective"] == LINEAR:
        intercept, slope = _line(task, _all_points(task))[2:]
        calculated["line_X"], calculated["line_Y"] = straight_line(task.model, data)
        ends = np.array([0.0, 1.0 if task.model == "margules" else -intercept / slope])
        curves.append(Curve("line", {"line_X": ends, "line_Y": intercept + slope * ends}))
    return FitPart.of(dataset, _rms(residuals["pressure"]), calculated, results, curves)


def _gammas(x: Array, ln_gamma: Array) -> dict[str, Array]:
    return {
        "gamma1": np.exp(ln_gamma[0]),
        "gamma2": np.exp(ln_gamma[1]),
        "gE_RT": (x * ln_gamma).sum(0),
    }
