"""Adding to a fit how well the data determine it: standard errors, a bootstrap, prediction errors."""

from dataclasses import replace

import numpy as np
from scipy.special import stdtrit

from thermodb.numerics.arrays import Array, Index
from thermodb.numerics.regression.blocks import joined
from thermodb.numerics.regression.resampling import bootstrap, leave_one_out
from thermodb.numerics.regression.search import Solution
from thermodb.numerics.regression.uncertainty import covariance_of
from thermodb.records import Fit, FitPart
from thermodb.workflows.fitting.kinds import fitter
from thermodb.workflows.fitting.problem import Problem
from thermodb.workflows.fitting.task import Task


def with_uncertainty(fit: Fit, task: Task, problem: Problem, solution: Solution) -> Fit:
    """The fit with standard errors and correlations, and with whatever else the task asks for."""
    if not problem.size:
        return fit
    independent = sum(observed.independent for _, observed in problem.observed)
    spread = covariance_of(joined(problem.blocks()), solution.theta, independent)
    fit = replace(fit, results={**fit.results, "degrees_of_freedom": spread.freedom})
    if spread.freedom <= 0:
        verdict = (
            f"{fit.verdict}; underdetermined: {independent} numbers for {problem.size} parameters"
        )
        parameters = [p if p.fixed else replace(p, determined=False) for p in fit.parameters]
        return replace(fit, verdict=verdict, parameters=parameters)
    fit = _with_errors(fit, problem, solution.theta, spread.matrix, spread.freedom)
    if task.options.get("cross_validate"):
        fit = _cross_validated(fit, problem, solution)
    if count := task.options.get("bootstrap"):
        rng, inflation = np.random.default_rng(task.seed), np.sqrt(independent / spread.freedom)
        found = (joined(problem.blocks()), solution.conditions, problem.variables, solution.theta)
        fit = _with_bootstrap(
            fit,
            problem,
            bootstrap(*found, problem.residuals(solution.theta), inflation, count, rng),
        )
    return fit


def _with_errors(fit: Fit, problem: Problem, theta: Array, matrix: Array, freedom: int) -> Fit:
    """A coefficient is determined if its 95 % interval is narrower than its usual range."""
    names = [parameter.name for parameter in fit.parameters if not parameter.fixed]
    here = problem.named(theta)
    moved = [problem.named(theta + 1e-6 * unit) for unit in np.eye(len(theta))]
    slopes = np.array([[(there[name] - here[name]) / 1e-6 for there in moved] for name in names])
    covariance = slopes @ matrix @ slopes.T
    errors = dict(zip(names, np.sqrt(np.abs(np.diag(covariance))).tolist(), strict=True))
    width = 2 * stdtrit(freedom, 0.975) * np.sqrt(np.diag(matrix))
    owners = problem.variables.owner
    vague = np.isin(owners, owners[~(width < np.ptp(problem.variables.typical, axis=0))])
    loose = {name for name, is_vague in zip(problem.names, vague, strict=True) if is_vague}
    parameters = [
        p if p.fixed else replace(p, std_error=errors[p.name], determined=p.name not in loose)
        for p in fit.parameters
    ]
    return replace(fit, parameters=parameters, covariance=covariance)


def _points(problem: Problem, solution: Solution) -> Index:
    """For each residual, the number of its point among all."""
    numbers, first = [], 0
    for rows, count in (values.shape for values in problem.residuals(solution.theta)):
        numbers.append(np.tile(first + np.arange(count), rows))
        first += count
    return np.concatenate(numbers)


def _cross_validated(fit: Fit, problem: Problem, solution: Solution) -> Fit:
    data, shapes = joined(problem.blocks()), problem.residuals(solution.theta)
    unseen = leave_one_out(
        data, solution.conditions, problem.variables, solution.theta, _points(problem, solution)
    )
    pieces = np.split(unseen, np.cumsum([values.size for values in shapes])[:-1])
    plain = [
        values / np.resize(w, len(values))
        for values, w in zip(pieces, problem.weights, strict=True)
    ]
    own = {
        o.dataset: o.deviation(values)
        for (_, o), values in zip(problem.observed, plain, strict=True)
    }
    parts = [
        replace(part, results={**part.results, "loo_deviation": own[part.dataset]})
        for part in fit.parts
    ]
    pooled = (
        {}
        if "+" in fit.kind
        else {"loo_deviation": problem.observed[0][1].deviation(np.concatenate(plain))}
    )
    return replace(fit, parts=parts, results={**fit.results, **pooled})


def _with_bootstrap(fit: Fit, problem: Problem, replicates: Array) -> Fit:
    named = [problem.named(theta) for theta in replicates]
    parameters = []
    for parameter in fit.parameters:
        if not parameter.fixed:
            low, high = np.percentile(
                [values[parameter.name] for values in named], [2.5, 97.5]
            ).tolist()
            parameter = replace(parameter, bootstrap_low=low, bootstrap_high=high)
        parameters.append(parameter)
    parts: dict[str, FitPart] = {part.dataset: part for part in fit.parts}
    for member in problem.members:
        bands = getattr(fitter(member.task), "bands", None)
        own = [member.parameters(theta) for theta in replicates]
        for dataset in member.task.datasets if bands else ():
            part = parts[dataset.name]
            with np.errstate(all="ignore"):
                found = bands(member.task, dataset, part.curves_as(dataset), own) if bands else []
            parts[dataset.name] = replace(
                part, curves=[*part.curves, *FitPart.of(dataset, 0, {}, {}, found).curves]
            )
    return replace(fit, parameters=parameters, parts=list(parts.values()))
