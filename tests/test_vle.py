import numpy as np
import pytest
from thermo.nrtl import NRTL_gammas

from tests.tables import METHANOL_WATER, boiling, vle_csv
from thermodb import ThermodbError

GIVEN = {
    "model": "nrtl",
    "components": ["methanol", "water"],
    "parameters": METHANOL_WATER,
    "vapour": "ideal",
}


def parameters(db, fit_id):
    return db.sql(f"from fit_parameters where fit_id = {fit_id}").set_index("name").value


@pytest.mark.parametrize("objective", ["pressure", "pressure-y", "gibbs", "gamma"])
def test_every_objective_recovers_known_parameters(db, write, objective):
    db.import_(write("a.csv", vle_csv(boiling())))
    fit = db.fit(objective=objective, vapour="ideal").iloc[0]
    assert parameters(db, fit.fit_id).tolist() == pytest.approx([-0.1, 0.9, 0.3], abs=1e-5)


def test_without_y_only_the_pressure_can_be_fitted(db, write, run):
    db.import_(write("a.csv", vle_csv(boiling()[:, :3], "T/K,p/Pa,x1")))
    assert db.fit(vapour="ideal").deviation[0] < 1e-7
    assert "needs measured y" in run("fit", "--objective", "gamma").error


@pytest.mark.parametrize(
    ("form", "term"),
    [
        ("quadratic", lambda T: T / 100),
        ("inverse-square", lambda T: (300 / T) ** 3),
        ("logarithmic", lambda T: 300 * np.log(T) / T),
    ],
)
def test_a_joint_fit_follows_its_temperature_form_in_any_order_of_components(db, write, form, term):
    def taus(T):
        return -0.1 + 0.3 * (term(T) - term(320)), 1.5 - 200 / T

    rows = np.vstack([boiling(T, taus=taus(T)) for T in (290, 310, 330)])
    turned = boiling(350, taus=taus(350)) * [1, 1, -1, -1] + [0, 0, 1, 1]
    db.import_(
        write("a.csv", vle_csv(rows)), write("b.csv", vle_csv(turned, names="water; methanol"))
    )
    assert db.list().dataset.tolist() == ["a-290K", "a-310K", "a-330K", "b"]
    (fit,) = db.fit(joint=True, temperature_form=form, vapour="ideal").itertuples()
    assert fit.deviation < 1e-6
    calculated = db.sql("from fit_points where dataset = 'b' and quantity = 'y1' order by point")
    assert calculated.value.to_numpy() == pytest.approx(turned[:, 3], abs=1e-5)


def test_a_joint_selection_is_fitted_system_by_system_and_predicts_the_rest(db, write):
    tables = {
        f"{name}{T}.csv": vle_csv(boiling(T), names=f"{name}; water")
        for name in ("methanol", "ethanol")
        for T in (310, 320, 330)
    }
    db.import_(*(write(*item) for item in tables.items()))
    db.fit(joint=True, where="T_K < 325", vapour="ideal")
    fits = db.sql("from fits")
    assert fits[fits.origin == "fitted"].system.tolist() == ["methanol + water", "ethanol + water"]
    unseen = fits.set_index("dataset").loc["methanol330"]
    assert (unseen.origin, unseen.parent_id) == ("predicted", 1)
    assert unseen.deviation < 1e-6


def test_a_fit_that_splits_the_liquid_is_invalid_unless_that_is_forbidden(db, write):
    db.import_(write("a.csv", vle_csv(boiling(taus=(1.6, 1.6)))))
    assert "the liquid splits" in db.fit(vapour="ideal").verdict[0]
    assert db.fit(vapour="ideal", miscible=True).valid[0]
    assert db.fit("wilson", vapour="ideal").valid[0]


def test_an_isobar_gets_constant_energies_and_its_boiling_points_back(db, write):
    given = GIVEN | {"parameters": {"b12": -30, "b21": 300, "alpha": 0.3}, "vapour": "virial"}
    rows = db.predict("bubble", x=[[x] for x in np.linspace(0, 1, 9)], pressure="5 bar", **given)
    db.import_(write("a.csv", vle_csv(rows[["T_K", "x1"]].to_numpy(), "T/K,x1")), pressure="5 bar")
    fit = db.fit().iloc[0]
    assert parameters(db, fit.fit_id).tolist() == pytest.approx([-30, 300, 0.3], abs=0.01)
    assert db.sql("select vapour from fits").vapour[0] == "virial"
    for name in ("vle", "models"):
        assert "Figure 1" in db.report(name, out="a.html").read_text()


def test_bubble_and_dew_points_match_an_independent_calculation(db):
    T, p, x, y = boiling(x1=[0.3])[0]
    for what, z in (("bubble", x), ("dew", y)):
        for held in ({"temperature": T}, {"pressure": p}):
            found = db.predict(what, x=z, **held, **GIVEN).iloc[0]
            assert found[["T_K", "p_Pa", "x1", "y1"]].tolist() == pytest.approx(
                [T, p, x, y], rel=1e-8
            )


def test_a_liquid_that_splits_boils_at_one_pressure_across_its_gap(db):
    found = db.predict(
        "bubble",
        x=["0.4", "0.6"],
        temperature="60C",
        **GIVEN | {"parameters": {"tau12": 2, "tau21": 2}},
    )
    assert found.liquids.tolist() == [2, 2]
    assert found.p_Pa[0] == pytest.approx(found.p_Pa[1], rel=1e-9)


def test_ethanol_and_water_have_their_azeotrope_and_methanol_and_water_none(db, run):
    # DECHEMA's Wilson energies; the measured azeotrope is at x1 = 0.894 and 351.3 K.
    energies = ["--param", "E12=325.08", "--param", "E21=953.28", "--energy-unit", "cal/mol"]
    mixture = ["--model", "wilson", "-c", "ethanol", "-c", "water", "--vapour", "ideal", *energies]
    (row,) = run("predict", "azeotrope", *mixture, "--pressure", "1atm", "--format", "json").rows
    assert row["x1"] == pytest.approx(row["y1"], abs=1e-8)
    assert row["x1"] == pytest.approx(0.894, abs=0.03)
    assert row["T_K"] == pytest.approx(351.3, abs=0.3)
    assert db.predict("azeotrope", pressure="1atm", **GIVEN).empty


def test_binary_fits_combine_to_a_ternary_in_any_order(db, write):
    pairs = {"a": "methanol; water", "b": "water; ethanol", "c": "ethanol; methanol"}
    db.import_(*(write(f"{k}.csv", vle_csv(boiling(), names=names)) for k, names in pairs.items()))
    ids = db.fit(vapour="ideal").fit_id.tolist()
    a, b, c = (parameters(db, fit_id) for fit_id in ids)
    tau = [[0, b.tau12, a.tau21], [b.tau21, 0, c.tau12], [a.tau12, c.tau21, 0]]
    x, order = [0.2, 0.3, 0.5], ["water", "ethanol", "methanol"]
    found = db.predict("gamma", fit=ids, components=order, x=x)
    assert found.gamma.tolist() == pytest.approx(
        NRTL_gammas(x, tau, np.full((3, 3), 0.3)), rel=1e-10
    )
    with pytest.raises(ThermodbError, match=r"no fit describes ethanol \+ methanol"):
        db.predict("gamma", fit=ids[:2], components=order, x=x)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--param", "tau12=1", "--x", "0.5"], "tau21 of nrtl not given"),
        (["--param", "tau12=1", "--param", "tua21=1", "--x", "0.5"], "no parameter tua21"),
        (["--param", "E12=1", "--param", "E21=1", "--x", "0.5"], "--energy-unit"),
        (["--param", "b12=1", "--param", "b21=1", "--x", "0.5"], "--temperature"),
        (["--param", "tau12=1", "--param", "tau21=1", "--x", "0.5,0.6"], "no composition"),
    ],
)
def test_an_incomplete_prediction_names_what_it_lacks(run, arguments, message):
    assert (
        message
        in run(
            "predict", "gamma", "--model", "nrtl", "-c", "water", "-c", "ethanol", *arguments
        ).error
    )


@pytest.mark.parametrize(
    ("measured", "x"),
    # One mole in a kilogram of water: K_f = 1.86 K, K_b = 0.512 K, and Π = 24.5 bar at 25 °C.
    [
        ({"depression": 1.83}, 0.98230),
        ({"elevation": 0.510}, 0.98230),
        ({"osmotic_pressure": "24.5 bar", "temperature": "25C"}, 0.98230),
    ],
)
def test_the_textbook_colligative_constants_mean_an_ideal_solvent(db, measured, x):
    assert db.predict("colligative", solvent="water", x=x, **measured).gamma[0] == pytest.approx(
        1, abs=2e-4
    )


@pytest.mark.parametrize(
    ("equation", "tolerance"), [("antoine", 1e-3), ("wagner", 1e-3), ("clausius-clapeyron", 0.03)]
)
def test_a_vapour_pressure_is_fitted_to_pure_data(db, write, equation, tolerance):
    # The steam tables, which give 101418 Pa at 100 °C.
    table = (
        "t/°C,p/kPa\n40,7.3849\n50,12.352\n60,19.946\n80,47.414\n90,70.182\n110,143.38\n120,198.67"
    )
    db.compound("my water", molar_mass=18, Tc=647.096, pc=22.064e6)
    db.import_(write("a.csv", table), components=["my water"])
    db.fit_vapour_pressure("my water", equation)
    found = db.predict(
        "bubble", x=1.0, temperature="100C", **GIVEN | {"components": ["my water", "methanol"]}
    )
    assert found.p_Pa[0] == pytest.approx(101418, rel=tolerance)


@pytest.mark.parametrize(
    "constants",
    [
        {"antoine": "8.07131,1730.63,233.426", "antoine_form": "log10,mmHg,C"},
        {"antoine": "16.3872,3885.70,230.170", "antoine_form": "ln(p/kPa) = A - B/(t/°C + C)"},
        {"antoine": "5.11564,1687.537,-42.98", "antoine_form": "log10,bar,K"},
        {"Tb": 373.15, "Hvap": 40660},
    ],
)
def test_every_form_of_vapour_pressure_boils_water_at_100_degrees(db, constants):
    db.compound("my water", **constants)
    found = db.predict(
        "bubble", x=1.0, pressure="1atm", **GIVEN | {"components": ["my water", "methanol"]}
    )
    assert found.T_K[0] == pytest.approx(373.15, abs=0.1)


def test_a_solute_that_does_not_evaporate_leaves_the_solvents_activity(db, write):
    db.compound("my polymer", molar_mass=500, antoine="none")
    x = np.array([1, 0.9, 0.8, 0.7, 0.6])
    rows = np.array([x, 3000 * x * np.exp(-1.5 * (1 - x) ** 2)]).T
    db.import_(write("a.csv", vle_csv(rows, "x1,p/Pa", "water; my polymer")), temperature="24C")
    db.fit("margules-symmetric", vapour_pressure="end-points")
    assert db.sql("from fit_parameters").value[0] == pytest.approx(-1.5, abs=1e-6)
