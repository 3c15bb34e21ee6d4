"""Solving the task of an activity or group model, from the search to the record."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from thermodb.numerics.arrays import Array
from thermodb.numerics.regression.search import Solution
from thermodb.numerics.regression.seeding import imitation
from thermodb.numerics.regression.variables import embedded
from thermodb.records import Fit
from thermodb.workflows.fitting import cloud_points, sharing, solids, tie_lines
from thermodb.workflows.fitting.kinds import fitter
from thermodb.workflows.fitting.problem import Problem
from thermodb.workflows.fitting.task import Task
from thermodb.workflows.fitting.uncertainty import with_uncertainty

_PASSES = 4
_SLACK = 0.5  # K
_RETRIES, _CLOSE = 3, 0.5  # further searches while cloud points are missed by so many K
_HUBER, _CAUCHY = (
    1.345,
    2.385,
)  # in standard deviations: each keeps 95 % efficiency on normal errors


def solve(task: Task) -> Fit:
    """Regress the parameters, judge them, and say how well the data determine them."""
    problem = Problem(task.members or [task])
    solution = _search(task, problem)
    fits = _records(problem, solution)
    if not task.members and fitter(task) is solids and task.space.size and _splits(fits[0]):
        problem, solution, fits = _in_one_liquid(task, fits[0]) or (problem, solution, fits)
    return with_uncertainty(
        merged(task, fits) if task.members else fits[0], task, problem, solution
    )


def _search(task: Task, problem: Problem) -> Solution:
    if task.options.get("share"):
        solution = sharing.search(problem, task.seed or 0)
    else:
        solution = problem.search(task.seed or 0, _guesses(problem))
    if not task.members and fitter(task) is cloud_points:
        # One search in twenty ends in a far poorer minimum here, such as a bowl for a dome.
        points = sum(observed.points for _, observed in problem.observed)
        for attempt in range(1, 1 + _RETRIES):
            if solution.cost > points * _CLOSE**2:
                again = problem.search((task.seed or 0) + 1000 * attempt)
                solution = min(solution, again, key=lambda found: found.cost)
    if problem.size and ("loss" in task.options or task.options.get("objective") == "likelihood"):
        for _ in range(_PASSES):
            problem.observe(solution.theta)
            _damp_outliers(problem, solution.theta, task.options.get("loss"))
            solution = problem.search(None, solution.theta[None])
    return solution


def _splits(fit: Fit) -> bool:
    return any(kind == "liquid-split" for kind, _, _ in fit.faults)


def _in_one_liquid(task: Task, free: Fit) -> tuple[Problem, Solution, list[Fit]] | None:
    """Solubilities fitted again with the measured liquids held stable, if that costs little.

    Where it costs much, the data may well lie on a miscibility gap, and the fault should say so.
    """
    problem = Problem([task])
    (member,) = problem.members
    problem.held = [
        embedded(
            solids.one_liquid(task, d, member.space),
            member.place[: member.space.size],
            problem.size,
        )
        for d in task.datasets
    ]
    solution = _search(task, problem)
    (fit,) = _records(problem, solution)
    if fit.faults or (fit.deviation or 0.0) > 2 * (free.deviation or np.inf) + _SLACK:
        return None
    return problem, solution, [replace(fit, verdict=f"{fit.verdict}; held to one liquid")]


def merged(task: Task, fits: Sequence[Fit]) -> Fit:
    """One record from those of a task's members."""
    parameters = {
        member.aliases.get(parameter.name, parameter.name): parameter
        for member, fit in zip(task.members, fits, strict=True)
        for parameter in fit.parameters
    }
    faults = [
        (kind, T, f"{fit.parts[0].dataset}: {message}")
        for fit in fits
        for kind, T, message in fit.faults
    ]
    listed = "; ".join(message for _, _, message in faults[:3]) + (
        "; and more" if len(faults) > 3 else ""
    )
    bounded = [name for name, parameter in parameters.items() if parameter.at_bound]
    bounds = (
        f"; at a bound: {', '.join(bounded[:6])}{' and more' * (len(bounded) > 6)}"
        if bounded
        else ""
    )
    # Deviations of different kinds of data have different units: each dataset has its own.
    alike = len({fit.kind for fit in fits}) == 1 and all(fit.deviation is not None for fit in fits)
    points = np.array([sum(len(part.points) for part in fit.parts) for fit in fits])
    deviations = np.array([fit.deviation or 0.0 for fit in fits])
    return task.record(
        property=fits[0].property,
        objective="+".join(dict.fromkeys(fit.objective for fit in fits)),
        objective_value=sum(fit.objective_value or 0.0 for fit in fits) if alike else np.nan,
        deviation=np.sqrt(points @ deviations**2 / points.sum()) if alike else np.nan,
        verdict=(f"invalid: {listed}" if faults else "valid") + bounds,
        parameters=[replace(parameter, name=name) for name, parameter in parameters.items()],
        faults=faults,
        parts=[part for fit in fits for part in fit.parts],
    )


def _records(problem: Problem, solution: Solution) -> list[Fit]:
    assessments, fits = iter(solution.assessments), []
    for member in problem.members:
        module, own = fitter(member.task), solution.theta[member.place[: member.space.size]]
        if module is tie_lines and solution.assessments:
            fits.append(tie_lines.record(member.task, next(assessments)))
        else:
            fits.append(
                module.evaluate(
                    member.task, member.parameters(solution.theta), member.space.at_bounds(own)
                )
            )
    return fits


def _guesses(problem: Problem) -> Array | None:
    """A start that imitates the liquid which the user named as one."""
    if not problem.size or all(member.task.start is None for member in problem.members):
        return None
    theta = problem.variables.typical.mean(0)
    for member in problem.members:
        if member.task.start is not None:
            theta[member.place[: member.space.size]] = imitation(member.space, *member.task.start)
    return theta[None]


def _damp_outliers(problem: Problem, theta: Array, loss: str | None) -> None:
    """One pass of reweighting for a robust loss, on the scale of the median point."""
    if loss is None:
        return
    sizes = [np.sqrt((values**2).mean(0)) for values in problem.residuals(theta)]
    scale = np.median(np.concatenate(sizes)) / 0.6745 + 1e-300
    for weights, size in zip(problem.weights, sizes, strict=True):
        huber = np.minimum(1.0, _HUBER * scale / np.maximum(size, 1e-300))
        weights *= np.sqrt(huber if loss == "huber" else 1 / (1 + (size / (_CAUCHY * scale)) ** 2))
