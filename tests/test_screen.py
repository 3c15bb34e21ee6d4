import numpy as np
import pytest

from tests.numerics.liquids import TYPE_I, ln_activity, nrtl
from thermodb.numerics.equilibrium.diagram import phase_diagram
from thermodb.numerics.extraction.cascade import cascade, fewest_stages, minimum_solvent
from thermodb.numerics.extraction.tie_lines import working_lines

IMMISCIBLE = nrtl(tau12=0.8, tau21=0.2, tau13=9.0, tau31=9.0, tau23=0.1, tau32=-0.1, alpha=0.1)


def lines_of(liquid):
    return working_lines(liquid, phase_diagram(liquid))


def test_every_stage_closes_its_balance_and_is_at_equilibrium():
    feed = np.array([0.85, 0.15, 0.0])
    found = cascade(TYPE_I, lines_of(TYPE_I), feed, 0.6, 5)
    entering = np.column_stack([feed, found.raffinate[:, :-1]]) + np.column_stack(
        [found.extract[:, 1:], [0, 0, 0.6]]
    )
    assert entering == pytest.approx(found.raffinate + found.extract, abs=1e-12)
    first, second = (ln_activity(TYPE_I, n / n.sum(0)) for n in (found.raffinate, found.extract))
    assert first == pytest.approx(second, abs=1e-8)


@pytest.mark.parametrize("stages", [1, 3, 8])
def test_the_dilute_limit_is_the_kremser_equation(stages):
    lines, feed = lines_of(IMMISCIBLE), np.array([1.0, 1e-6, 0.0])
    K = np.exp(-np.diff(IMMISCIBLE.ln_gamma(np.eye(3)[:, [0, 2]])[1]))[0]
    E = 1.3
    assert 1 - cascade(IMMISCIBLE, lines, feed, E / K, stages).recovery == pytest.approx(
        (E - 1) / (E ** (stages + 1) - 1), rel=1e-3
    )
    assert minimum_solvent(lines, feed, 0.9) == pytest.approx(0.9 / K, rel=1e-3)


def test_the_least_solvent_parts_the_cascades_that_reach_a_recovery_from_those_that_do_not():
    lines, feed = lines_of(TYPE_I), np.array([0.9, 0.1, 0.0])
    least = minimum_solvent(lines, feed, 0.95)
    assert cascade(TYPE_I, lines, feed, 0.97 * least, 60).recovery < 0.95
    found = fewest_stages(TYPE_I, lines, feed, 1.05 * least, 0.95)
    shorter = cascade(TYPE_I, lines, feed, 1.05 * least, found.extract.shape[1] - 1)
    assert shorter.recovery < 0.95 <= found.recovery


def test_each_row_says_whether_it_is_fitted_or_predicted(ternary):
    ternary.fit()
    measured = ternary.sql("from distribution where fit_id is null and point = 3").iloc[0]
    solvents = ["toluene", "n-hexane", "ethanol"]
    found = ternary.screen(
        "acetone", "water", measured.w_solute_raffinate, solvents=solvents
    ).set_index("solvent")
    assert found["from"][solvents].tolist() == [
        "fit 1 (nrtl, mine)",
        "predicted (unifac-lle)",
        "predicted (unifac-lle)",
    ]
    assert found.D["toluene"] == pytest.approx(measured.D_mass, rel=0.05)
    assert found.recovery["toluene"] >= 0.99
    assert found.note["ethanol"] == "it mixes with the carrier"
    far = ternary.screen("acetone", "water", 0.1, temperature="60C")
    assert far["from"].tolist() == ["predicted (unifac-lle)"]
