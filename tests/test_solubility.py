import numpy as np
import pytest
from scipy.integrate import quad
from thermo.nrtl import NRTL_gammas_binaries

from tests.tables import flashed

R = 8.314462618
PAIR = ["naphthalene", "toluene"]


@pytest.fixture
def crystals(db):
    db.compound("naphthalene", Tm=353.35, Hfus=19000, dCp=20)
    db.compound("toluene", Tm=178.2, Hfus=6640)
    return db


def saturated(x1, b12=250.0, b21=-100.0):
    """The liquidus of naphthalene by thermo's NRTL."""
    T = 300.0
    for _ in range(60):
        T = 1 / (
            1 / 353.35
            - R
            / 19000
            * np.log(x1 * NRTL_gammas_binaries([x1, 1 - x1], b12 / T, b21 / T, 0.3, 0.3)[0])
        )
    return T


def solubilities(write):
    rows = [f"{x},{saturated(x):.8f}" for x in (0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 0.95)]
    return write("a.csv", "\n".join(["# kind: sle", "x1,T/K", *rows]))


def test_a_fit_recovers_the_parameters_and_predicts_its_data(crystals, write):
    crystals.import_(solubilities(write), components=PAIR)
    fit = crystals.fit().iloc[0]
    assert crystals.sql("from fit_parameters").value.tolist() == pytest.approx(
        [250, -100, 0.3], abs=0.01
    )
    assert crystals.predict("liquidus", fit=fit.fit_id, x=0.25).T_K[0] == pytest.approx(
        saturated(0.25)
    )
    assert crystals.predict("solubility", fit=fit.fit_id, temperature=saturated(0.25)).x1[
        0
    ] == pytest.approx(0.25)
    assert "Eutectic" in crystals.report("solubility", out="a.html").read_text()


def test_melting_data_are_named_when_missing_and_fitted_on_request(db, write, run):
    db.compound("my solid", molar_mass=128)
    db.import_(solubilities(write), components=["my solid", "toluene"])
    assert "`thermodb compound set 'my solid' Tm=VALUE`" in run("fit").error
    db.fit(fit_melting=True)
    found = db.sql("from fit_parameters").set_index("name").value
    assert found[["Tm", "Hfus"]].tolist() == pytest.approx([353.35, 19000], rel=1e-3)


def test_the_heat_capacity_term_is_the_integral_of_the_enthalpy(crystals):
    expected = quad(lambda T: (19000 + 20 * (T - 353.35)) / (R * T**2), 353.35, 300)[0]
    found = crystals.predict(
        "solubility", model="ideal", components=PAIR, temperature=300, heat_capacity=True
    )
    assert np.log(found.x1[0]) == pytest.approx(expected)


def test_the_ideal_eutectic_saturates_with_both_solids(crystals):
    found = crystals.predict("eutectic", model="ideal", components=PAIR).iloc[0]
    ideal = [
        np.exp(-H / R * (1 / found.T_K - 1 / Tm)) for Tm, H in ((353.35, 19000), (178.2, 6640))
    ]
    assert [found.x1, found.x2] == pytest.approx(ideal, rel=1e-5)


def test_cloud_points_give_the_gap_and_its_critical_temperature(db, write):
    # A symmetric NRTL liquid with alpha = 0.2 is critical at x = 0.5 and tau = 1.14269 (Renon's 1.14).
    rows = [
        f"{flashed([-1 + 750 / T] * 2 + [0.2], [[0.5, 0.5]])[k % 2, 0, 0]:.7f},{T}"
        for k, T in enumerate(range(290, 350, 7))
    ]
    db.import_(
        write("a.csv", "\n".join(["# kind: cloud", "x1,T/K", *rows])),
        components=["methanol", "hexane"],
    )
    fit = db.fit().iloc[0]
    results = db.sql("from fit_results").set_index("name").value
    assert fit.valid
    assert fit.deviation < 1e-3
    assert results["UCST_K"] == pytest.approx(750 / 2.14269, abs=0.1)
    assert results["UCST_x1"] == pytest.approx(0.5, abs=0.01)


def test_a_cosolvents_shift_is_measured_at_the_same_free_composition(db, write):
    free, added = np.array([0.1, 0.2, 0.3]), np.array([0.15, 0.25])
    binary = "\n".join(f"{x},{300 + 100 * x}" for x in free)
    ternary = "\n".join(f"{0.98 * (1 - x):.4f},0.02,{0.98 * x:.4f},{293 + 100 * x}" for x in added)
    db.import_(write("a.csv", f"x1,T/K\n{binary}"), components=["aniline", "water"], kind="cloud")
    db.import_(
        write("b.csv", f"x1,x2,x3,T/K\n{ternary}"),
        components=["water", "ethanol", "aniline"],
        kind="cloud",
    )
    found = db.sql("from cloud_shifts")
    assert found.shift_K.tolist() == pytest.approx([-7, -7])
    assert (found.cosolvent[0], found.reference[0]) == ("ethanol", "a")


@pytest.mark.parametrize(("b", "held"), [(460.0, True), (700.0, False)])
def test_a_liquidus_is_held_to_one_liquid_unless_it_lies_deep_in_a_gap(crystals, write, b, held):
    # With alpha = 0.3 a symmetric NRTL liquid splits above tau = 1.28, here b = 440 K.
    measured = (0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9)
    rows = [f"{x},{saturated(x, b, b) + (-1) ** k:.3f}" for k, x in enumerate(measured)]
    crystals.import_(write("a.csv", "\n".join(["x1,T/K", *rows])), components=PAIR, kind="sle")
    fit = crystals.fit().iloc[0]
    assert (fit.valid, "held to one liquid" in fit.verdict) == (held, held)
    assert ("the liquid splits" in fit.verdict) != held


def test_a_liquidus_with_both_branches_is_parted_at_its_eutectic(crystals, write):
    def freezing(x1):
        own = ((x1, 353.35, 19000), (1 - x1, 342.2, 18600))
        return max(1 / (1 / Tm - R / H * np.log(x)) for x, Tm, H in own)

    crystals.compound("biphenyl", Tm=342.2, Hfus=18600)
    rows = [f"{x},{freezing(x):.3f}" for x in (0.05, 0.15, 0.3, 0.4, 0.55, 0.7, 0.85, 0.95)]
    path = write("a.csv", "\n".join(["x1,T/K", *rows]))
    found = crystals.import_(path, kind="sle", components=["naphthalene", "biphenyl"])
    assert found.dataset.tolist() == ["a-solid1", "a-solid2"]
    assert crystals.fit("ideal", joint=True).deviation[0] < 0.001


def test_a_liquidus_that_jumps_between_its_points_is_not_valid(db):
    db.import_(literature="soldatovic-2019")
    steep = {"a12": 1311, "b12": -438100, "a21": -348.9, "b21": 116200}
    where = "dataset = 'soldatovic-2019-peg-35000-aniline'"
    assert "jumps" in db.evaluate(where, model="nrtl", parameters=steep, alpha=0.3).verdict[0]
