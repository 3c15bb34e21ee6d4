"""Fits to binary vapour-liquid data: from datasets to the regression, and on to a record."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError, one_of
from thermodb.numerics.activity.ideal import Ideal
from thermodb.numerics.arrays import Array
from thermodb.numerics.equilibrium.azeotropes import azeotrope_onsets
from thermodb.numerics.equilibrium.bubble_dew import Liquid, bubble
from thermodb.numerics.equilibrium.vapour import Vapour
from thermodb.numerics.regression.linearisations import from_straight_line, straight_line
from thermodb.numerics.regression.one_liquid import splits_in_range
from thermodb.numerics.regression.parametrisation import ISOTHERMAL, Parametrisation
from thermodb.numerics.regression.vapour_liquid import (
    OBJECTIVES,
    VapourLiquid,
    likelihood_block,
    vapour_liquid_block,
    whitening,
)
from thermodb.records import Curve, Dataset, Fit, FitPart
from thermodb.workflows.fitting.observed import Observed, rms, stated
from thermodb.workflows.fitting.options import FitOptions
from thermodb.workflows.fitting.task import Task, new_task, temperature_form
from thermodb.workflows.splits import parse_splits
from thermodb.workflows.vapour import is_isobaric, is_isothermal, measured, with_vapour

ALPHA = 0.3
LINEAR, LIKELIHOOD = "linear", "likelihood"
_USUAL = (0.05, 0.001, 0.001, 0.003)  # errors in T/K, x1, ln p and y1 where none are stated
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
    objective = one_of(
        options.objective or OBJECTIVES[0], [*OBJECTIVES, LIKELIHOOD, LINEAR], "objective"
    )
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
    declared = options.splits or datasets[0].splits
    if declared and parse_splits(declared, 4).required == ((0, 1),):  # else it is for other sets
        chosen["gap_known"] = True
    task = new_task(model, datasets, components, form, options, ALPHA, chosen, registry)
    _require_enough(task)
    return [replace(task, searched=objective != LINEAR)]


def observed(
    task: Task, dataset: Dataset, space: Parametrisation, parameters: Mapping[str, float] | None
) -> Observed:
    """The residuals of the task's objective. Those of the likelihood depend on the parameters so far."""
    (vapour, data), objective = (
        measured(dataset, task.components, task.options),
        task.options["objective"],
    )
    with_y = int((data.mixed & np.isfinite(data.y[0])).sum())
    if objective == LIKELIHOOD:
        own = [stated(dataset, quantity) for quantity in ("T", "x1", "p", "y1")]
        own[2] = None if own[2] is None else own[2] / data.p
        sigma = np.array(
            [
                np.full(len(data.T), usual) if s is None else s
                for s, usual in zip(own, _USUAL, strict=True)
            ]
        )
        liquid = (
            partial(task.system.liquid, parameters)
            if parameters
            else partial(Ideal, 2, np.zeros(0), None)
        )
        block = likelihood_block(space, data, whitening(liquid, vapour, data, sigma))
        return Observed(dataset.name, block, len(data.T), len(data.T) + with_y, 1.0)
    block = vapour_liquid_block(space, data, objective)
    if objective in ("gibbs", "gamma"):
        count = int(data.complete.sum())
        return Observed(dataset.name, block, count, count * (1 + (objective == "gamma")), 0.01)
    u_p, u_T = stated(dataset, "p"), stated(dataset, "T")
    slope = (
        data.x * (vapour.ln_saturation(data.T + 0.5) - vapour.ln_saturation(data.T - 0.5))
    ).sum(0)
    terms = [
        term
        for term in (u_p is not None and u_p / data.p, u_T is not None and u_T * slope)
        if term is not False
    ]
    relative = np.sqrt(np.sum(np.square(terms), axis=0)) if terms and np.any(terms) else None
    return Observed(
        dataset.name,
        block,
        len(data.T),
        len(data.T) + with_y * (objective != "pressure"),
        0.01,
        relative,
    )


def solve(task: Task) -> Fit:
    """The parameters of a straight line."""
    X, Y, intercept, slope = _line(task, _all_points(task))
    fit = evaluate(task, from_straight_line(task.model, intercept, slope))
    used = np.isfinite(Y)
    if used.sum() <= 2:
        return fit
    line = np.polyfit(X[used], Y[used], 1, cov=True)[1]
    moved = [
        from_straight_line(task.model, intercept + a, slope + b) for a, b in ((0, 1e-7), (1e-7, 0))
    ]
    slopes = np.array(
        [[(there[p.name] - p.value) / 1e-7 for there in moved] for p in fit.parameters]
    )
    covariance = slopes @ line @ slopes.T
    errors = np.sqrt(np.diag(covariance)).tolist()
    parameters = [
        replace(p, std_error=error) for p, error in zip(fit.parameters, errors, strict=True)
    ]
    results = {**fit.results, "degrees_of_freedom": int(used.sum()) - 2}
    return replace(fit, parameters=parameters, covariance=covariance, results=results)


def bands(
    task: Task, dataset: Dataset, curves: Sequence[Curve], replicates: Sequence[Mapping[str, float]]
) -> list[Curve]:
    """Where 95 % of the replicates put the bubble point of each liquid."""
    if not any(curve.curve == "bubble" for curve in curves):
        return []
    vapour, data = measured(dataset, task.components, task.options)
    held = {"p": data.p.mean()} if is_isobaric(dataset) else {"T": data.T.mean()}
    x = np.array([_CURVE, 1 - _CURVE])
    lines = [bubble(partial(task.system.liquid, own), vapour, x, **held) for own in replicates]
    ends = np.percentile([[line.T, line.p] for line in lines], [2.5, 97.5], axis=0)
    return [
        Curve(f"bubble-{name}", {"x1": x[0], "x2": x[1], "T": T, "p": p})
        for name, (T, p) in zip(("low", "high"), ends, strict=True)
    ]


def evaluate(task: Task, parameters: Mapping[str, float], at_bounds: Sequence[str] = ()) -> Fit:
    """What the parameters give for the data, and whether they are valid."""
    parameters = {**parameters, **task.fixed}
    liquid = partial(task.system.liquid, parameters)
    sets = [measured(dataset, task.components, task.options) for dataset in task.datasets]
    data = VapourLiquid.joined([points for _, points in sets])
    gap_known = task.options.get("gap_known", False)
    faults = splits_in_range(task.system, parameters, [(d.x[0], d.T) for _, d in sets], gap_known)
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
    elif objective == LIKELIHOOD:
        space = task.space
        theta = space.variables(parameters)[None]
        value = sum(
            float(observed(task, d, space, parameters).block(theta).cost[0]) for d in task.datasets
        )
    else:
        value = sum(float(np.nansum(residuals[name] ** 2)) for name in objective.split("-"))
    remarks = (
        ["--miscible forbids that, and --splits 1-2 allows a gap between the points"]
        if faults
        and not (task.options["miscible"] or gap_known or task.given)
        and task.adjusted(parameters)
        else []
    )
    return task.result(
        parameters,
        faults,
        at_bounds,
        remarks,
        objective=objective,
        objective_value=value,
        deviation=rms(residuals["pressure"]),
        parts=parts,
        results=results,
    )


def _all_points(task: Task) -> VapourLiquid:
    return VapourLiquid.joined(
        [measured(d, task.components, task.options)[1] for d in task.datasets]
    )


def _require_enough(task: Task) -> None:
    data, objective = _all_points(task), task.options["objective"]
    usable = data.mixed if objective in ("pressure", LIKELIHOOD) else data.complete
    if objective == LINEAR:
        usable = np.isfinite(straight_line(task.model, data)[1])
    if objective not in ("pressure", LIKELIHOOD) and not data.complete.any():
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


def _figures(residuals: Mapping[str, Array], adjusted: int) -> dict[str, float]:
    """The deviations, and Akaike's criterion for small samples from those in pressure."""
    N, k = len(residuals["pressure"]), adjusted + 1
    y = np.abs(residuals["y"])
    figures = {"mean_abs_dy": rms(np.sqrt(y)) ** 2, "rms_gE_RT": rms(residuals["gibbs"])}
    if k + 1 < N:
        variance = rms(residuals["pressure"]) ** 2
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
        results["rms_dT_K"] = rms(calculated["T"] - data.T)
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
    return FitPart.of(dataset, rms(residuals["pressure"]), calculated, results, curves)


def _gammas(x: Array, ln_gamma: Array) -> dict[str, Array]:
    return {
        "gamma1": np.exp(ln_gamma[0]),
        "gamma2": np.exp(ln_gamma[1]),
        "gE_RT": (x * ln_gamma).sum(0),
    }
