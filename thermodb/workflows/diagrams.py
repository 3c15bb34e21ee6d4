"""A whole phase diagram as rows, or as an image."""

from pathlib import Path

import numpy as np

from thermodb.compounds import Registry
from thermodb.errors import ThermodbError, UsageError
from thermodb.files import replacing
from thermodb.numerics.equilibrium.diagram import phase_diagram
from thermodb.numerics.equilibrium.lattice import lattice
from thermodb.numerics.equilibrium.split import liquid_split
from thermodb.rendering.plots import Panel, panel, series
from thermodb.rendering.text import text
from thermodb.table import Table
from thermodb.units import parse_quantity
from thermodb.workflows.fitting import tie_lines
from thermodb.workflows.fitting.cloud_points import gap_diagram
from thermodb.workflows.liquids import LiquidOptions, Mixture, mixture_of
from thermodb.workflows.predicting import Conditions, numbered, saturated, temperature_for
from thermodb.workflows.workspace import Workspace

Rows = list[dict[str, object]]


def diagram(
    space: Workspace,
    liquid: LiquidOptions,
    conditions: Conditions,
    out: Path | None = None,
    up_to: str | float | None = None,
) -> Table:
    """The lines of a diagram, also written to `out` as SVG, PNG, PDF or CSV.

    Three or four components give their liquid splits. A binary gives its boiling diagram, or with
    `up_to` its miscibility gap from the given temperature to that one.
    """
    kind = out.suffix.lower()[1:] if out else "csv"
    if kind not in ("svg", "png", "pdf", "csv"):
        raise UsageError(
            f"cannot write a diagram as '{out}'", "End --out in .svg, .png, .pdf or .csv."
        )
    registry = space.registry()
    mixture = mixture_of(space, liquid, registry, tie_lines.ALPHA)
    with np.errstate(all="ignore"):
        if len(mixture.components) > 2:
            T = temperature_for(mixture, conditions.T, registry)
            rows, drawing = (_ternary if len(mixture.components) == 3 else _tie_lines)(mixture, T)
        elif up_to is not None:
            rows, drawing = _gap(
                mixture,
                temperature_for(mixture, conditions.T, registry),
                parse_quantity("T", up_to),
            )
        else:
            rows, drawing = _boiling(mixture, conditions, registry)
    table = Table.of(rows)
    if not rows:
        space.feedback.note("the liquid does not split")
    if out and kind != "csv" and drawing is None:
        raise UsageError(
            "a diagram of more than three components cannot be drawn", "Write it as .csv."
        )
    if out:
        from thermodb.rendering.drawing import draw

        with replacing(out) as scratch:
            scratch.write_bytes(
                draw((drawing, 1, kind)) if drawing and kind != "csv" else table.as_csv().encode()
            )
    return table


def _ternary(mixture: Mixture, T: float) -> tuple[Rows, Panel]:
    found = phase_diagram(mixture(np.array([T])))
    if not found.complete:
        raise ThermodbError(
            "a two-liquid region could not be followed to its end", "Check the parameters."
        )
    lines = [("three-liquids", corners[[0, 1, 2, 0]].T) for corners in found.triangles]
    for region in found.regions:
        lines += [("binodal", phase) for phase in region.tie_lines]
        lines += [("spinodal", phase) for phase in region.spinodal]
        lines += [("tie-line", line.T) for line in region.tie_lines.transpose(2, 0, 1)[::4]]
        lines.append(("plait-point", region.plait_points.T))
    rows: Rows = [
        {"curve": curve, "line": k, **numbered("x", x)}
        for k, (curve, along) in enumerate(lines, 1)
        for x in along.T
    ]
    styles = {
        "binodal": "line",
        "spinodal": "dotted",
        "tie-line": "ties",
        "plait-point": "star",
        "three-liquids": "dashed",
    }
    drawn = [
        series(
            [row for row in rows if row["curve"] == curve],
            ["x2", "x1", "x3"],
            style,
            0 if style == "line" else None,
            curve,
            "line",
        )
        for curve, style in styles.items()
    ]
    return rows, panel(
        [text("$x$(<>)", mixture.components[k].name) for k in (1, 0, 2)], drawn, legend=5
    )


def _tie_lines(mixture: Mixture, T: float) -> tuple[Rows, None]:
    """The liquids of every feed of a lattice that splits."""
    state = liquid_split(mixture(np.array([T])), lattice(len(mixture.components), 500).x)
    splitting = np.flatnonzero((state.phases > 1) & state.converged)
    return [
        {
            "curve": "tie-line" if state.phases[k] == 2 else "three-liquids",
            "line": line,
            **numbered("x", x),
        }
        for line, k in enumerate(splitting, 1)
        for x in state.x[: state.phases[k], :, k]
    ], None


def _gap(mixture: Mixture, low: float, high: float) -> tuple[Rows, Panel]:
    (curve,), _ = gap_diagram(mixture, np.array([low, high]), "linear", beyond=0.0)
    along = zip(*(curve.values[key].tolist() for key in ("T", "x1_I", "x1_II")), strict=True)
    rows: Rows = [
        {"T_K": T, "x1_I": first, "x1_II": second} for T, first, second in along if first == first
    ]
    drawn = [series(rows, [key, "T_K"], "line", 0) for key in ("x1_I", "x1_II")]
    return rows, panel([text("$x$(<>)", mixture.components[0].name), "$T$/K"], drawn, xlim=(0, 1))


def _boiling(mixture: Mixture, conditions: Conditions, registry: Registry) -> tuple[Rows, Panel]:
    x1 = np.sin(np.linspace(0, np.pi / 2, 81)) ** 2
    every = Conditions(
        [[x] for x in x1], conditions.temperature, conditions.pressure, conditions.vapour
    )
    rows = saturated("bubble", mixture, every, registry).records()
    key, label = ("T_K", "$T$/K") if conditions.pressure is not None else ("p_Pa", "$p$/Pa")
    drawn = [
        series(rows, ["x1", key], "line", 0, "liquid"),
        series(rows, ["y1", key], "line", 1, "vapour"),
    ]
    return rows, panel(
        [text("$x$, $y$(<>)", mixture.components[0].name), label], drawn, xlim=(0, 1)
    )
