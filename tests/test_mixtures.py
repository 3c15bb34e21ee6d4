import numpy as np
import pytest
from thermo.unifac import UFSG, UNIFAC

from thermodb.numerics.mixtures.redlich_kister import by_f_test, fit_series

M = np.array([92.13842, 106.165])  # toluene, p-xylene
X = np.linspace(0, 1, 11)
NAMED = "# components: toluene; p-xylene\n"


def pure_volumes(T):
    return np.array([106.3, 123.3]) * (1 + np.array([1.1e-3, 0.9e-3]) * (T - 293.15))


def excess_volume(x, T):
    return x * (1 - x) * (-2 - 0.01 * (T - 300) + 0.5 * (2 * x - 1))


def table(temperatures=(293.15, 303.15, 313.15), x=X, flow=lambda x, T: x * (1 - x) * 300 / T):
    """A made-up mixture whose V^E and ΔG*E/RT are known."""
    rows = ["T/K,x1,density/(g/cm3),viscosity/(mPa s),refractive_index"]
    for T in temperatures:
        z = np.array([x, 1 - x])
        V = pure_volumes(T) @ z + excess_volume(x, T)
        eta = np.exp(np.log(np.array([0.55, 0.9]) * pure_volumes(T)) @ z + flow(x, T)) / V
        n = [1.49, 1.50] @ z + 0.004 * x * (1 - x)
        rows += [
            ",".join(f"{v:.10g}" for v in (T, *row))
            for row in zip(x, M @ z / V, eta, n, strict=True)
        ]
    return NAMED + "\n".join(rows)


def parameters(db, fit_id):
    return db.sql(f"from fit_parameters where fit_id = {fit_id}").set_index("name").value


def test_the_derived_properties_are_those_that_made_the_data(db, write):
    db.import_(write("a.csv", table()))
    e = db.sql("from excess_properties join thermal_properties using (dataset, point, T_K, x1)")
    x, T = e.x1.to_numpy(), e.T_K.to_numpy()
    assert e.VE_cm3_mol.to_numpy() == pytest.approx(excess_volume(x, T), abs=1e-6)
    assert e.delta_nD.to_numpy() == pytest.approx(0.004 * x * (1 - x), abs=1e-9)
    assert e.dGE_act_J_mol.to_numpy() == pytest.approx(8.314462618 * 300 * x * (1 - x), abs=1e-4)
    assert e.dSE_act_J_mol_K.to_numpy() == pytest.approx(0, abs=1e-5)
    assert e.dHE_dp_cm3_mol.to_numpy() == pytest.approx(
        excess_volume(x, T) + 0.01 * T * x * (1 - x), abs=1e-4
    )
    middle = e[(T == 303.15) & (x == 1)].iloc[0]
    assert middle.alpha_per_K == pytest.approx(1.1e-3 / 1.011, rel=1e-3)


def test_missing_pure_values_come_from_a_source_that_is_named(db, write, run):
    db.import_(write("a.csv", table([293.15], X[1:-1])))
    assert db.sql("from excess_properties").VE_cm3_mol.isna().all()
    assert "Import the pure components" in run("fit", "--model", "redlich-kister").error
    for name, density in zip(("toluene", "p-xylene"), M / pure_volumes(293.15), strict=True):
        db.import_(
            write(f"{name}.csv", f"T/K,density/(g/cm3)\n293.15,{density:.10f}"), components=[name]
        )
    found = db.sql("from excess_properties")
    assert found.VE_cm3_mol.to_numpy() == pytest.approx(excess_volume(X[1:-1], 293.15), abs=1e-6)
    assert set(found.pure_source) == {"p-xylene, toluene"}


def test_an_uncertainty_is_propagated_as_a_shift_of_the_input_would_be(db, write):
    rows = "x1,density/(g/cm3)\n0,0.8610\n0.5,{}\n1,0.8670"
    for name, density in (("a", "0.8650(4)"), ("b", "0.8654")):
        db.import_(write(f"{name}.csv", NAMED + rows.format(density)), temperature="20C")
    found = db.sql("from excess_properties where x1 = 0.5 order by dataset")
    assert found.u_VE_cm3_mol[0] == pytest.approx(
        found.VE_cm3_mol[0] - found.VE_cm3_mol[1], rel=1e-3
    )


def test_a_series_over_all_isotherms_and_its_partial_volumes(db, write):
    db.import_(write("a.csv", table()))
    fit = db.fit(
        "redlich-kister", joint=True, property="VE", terms=2, temperature_form="linear"
    ).iloc[0]
    assert parameters(db, fit.fit_id).tolist() == pytest.approx([1, -0.01, 0.5, 0], abs=1e-4)
    found = db.sql("from partial_volumes join excess_properties using (dataset, point)")
    summed = found.x1 * found.V1_cm3_mol + (1 - found.x1) * found.V2_cm3_mol
    assert summed.to_numpy() == pytest.approx(found.V_cm3_mol.to_numpy(), abs=1e-5)
    assert found.V1E_cm3_mol[found.x1 == 0].tolist() == pytest.approx(
        [-2.4315, -2.5315, -2.6315], abs=1e-4
    )
    assert "Series over all isotherms" in db.report("mixtures", out="a.html").read_text()


def test_more_terms_than_the_points_support_are_refused(db, write, run):
    db.import_(write("a.csv", table([293.15], X[::2])))
    assert "do not support 4 terms" in run("fit", "--model", "redlich-kister", "--terms", 4).error


@pytest.mark.parametrize("true", [[1.0], [1.0, 0.4], [1.0, 0.0, 0.5]])
def test_the_f_test_mostly_finds_the_true_number_of_terms(true):
    rng, x = np.random.default_rng(0), np.linspace(0.05, 0.95, 19)
    Y = x * (1 - x) * np.polyval(true[::-1], 2 * x - 1)
    noisy = [Y + rng.normal(0, 1e-3, len(x)) for _ in range(40)]
    found = [
        len(by_f_test([fit_series(x, 0 * x + 300, y, k) for k in range(1, 7)]).A) for y in noisy
    ]
    assert min(found) == len(true)
    assert found.count(len(true)) >= 32


def test_mcallister_recovers_the_viscosities_of_its_textbook_equation(db, write):
    nu1, nu2 = np.array([0.55, 0.9]) * pure_volumes(293.15) / M
    ratio = M[1] / M[0]

    def flow(x, T):
        y = 1 - x
        ln_nu = (
            x**3 * np.log(nu1)
            + 3 * x**2 * y * np.log(0.8)
            + 3 * x * y**2 * np.log(1.1)
            + y**3 * np.log(nu2 * ratio)
        )
        ln_nu += (
            3 * x**2 * y * np.log((2 + ratio) / 3)
            + 3 * x * y**2 * np.log((1 + 2 * ratio) / 3)
            - np.log(x + y * ratio)
        )
        return ln_nu + np.log(M @ [x, y]) - x * np.log(nu1 * M[0]) - y * np.log(nu2 * M[1])

    db.import_(write("a.csv", table([293.15], flow=flow)))
    three, four = db.fit(["mcallister3", "mcallister4"]).itertuples()
    assert parameters(db, three.fit_id).tolist() == pytest.approx([0.8, 1.1], rel=1e-6)
    assert four.deviation < 1e-5


def test_unifac_visco_is_thermos_unifac_with_the_residual_reversed_and_can_be_regressed(db, write):
    pairs = {
        ("CH3", "CHar"): -80.0,
        ("CHar", "CH3"): 237.2,
        ("CH3", "Car"): -477.302,
        ("Car", "CH3"): -371.26,
    }
    pairs |= {("CHar", "Car"): -446.993, ("Car", "CHar"): -292.381}
    names, areas = ["CH3", "CHar", "Car"], [UFSG[k].Q for k in (1, 9, 10)]
    counts = np.array([[1, 2], [5, 4], [1, 2]])
    a = [[pairs.get((k, m), 0.0) for m in names] for k in names]
    volumes, zeros = [UFSG[k].R for k in (1, 9, 10)], np.zeros((3, 3)).tolist()

    def flow(x, T):
        found = []
        for value in x.clip(1e-12, 1 - 1e-12):
            z = [value, 1 - value]
            model = UNIFAC(
                T=298.0,
                xs=z,
                rs=list(volumes @ counts),
                qs=list(areas @ counts),
                Qs=areas,
                vs=counts.tolist(),
                psi_abc=(a, zeros, zeros),
            )
            found.append(z @ (np.array(model.lngammas_c()) - model.lngammas_r()))
        return np.array(found)

    db.import_(write("a.csv", table([293.15], flow=flow)))
    own = write("table.csv", "group_k,group_l,a\nCH3,CHar,-80")
    assert db.fit("unifac-visco", group_table=own).deviation[0] < 1e-6
    assert db.fit("unifac-visco").deviation[0] > 0.01
    assert db.fit("unifac-visco", regress="CH3/CHar").deviation[0] < 1e-3


def test_no_limit_at_infinite_dilution_is_given_far_from_the_data(db, write):
    db.import_(write("rich.csv", NAMED + table([298.15], np.array([0, 0.6, 0.7, 0.8, 0.9, 1]))))
    (verdict,) = db.fit("redlich-kister", property="VE").verdict
    assert verdict == "valid; holds for x1 = 0.60 to 0.90"
    limits = db.sql("select name from fit_results where name like '%infinite%'")
    assert limits.name.tolist() == ["V2E_infinite_cm3_mol"]


def test_a_viscosity_model_on_densities_alone_names_what_is_missing(db, write, run):
    db.import_(write("d.csv", NAMED + "T/K,x1,density\n298,0,857\n298,0.5,860\n298,1,862\n"))
    assert "no viscosity was measured" in run("fit", "--model", "mcallister3").error


def test_a_thermostat_that_wavers_still_makes_one_isotherm(db, write):
    _, head, *rows = table([293.15, 303.15]).splitlines()
    wavering = [f"{float(r[:6]) + 0.02 * (k % 3 - 1):.2f}{r[6:]}" for k, r in enumerate(rows)]
    db.import_(write("a.csv", NAMED + "\n".join([head, *wavering])))
    found = db.sql("from excess_properties join thermal_properties using (dataset, point, T_K, x1)")
    assert found.VE_cm3_mol.tolist() == pytest.approx(
        excess_volume(found.x1, found.T_K).tolist(), abs=1e-3
    )
    assert len(found) == 22 and found.alphaE_per_K.notna().all()


def test_a_new_molar_mass_names_the_tables_converted_with_the_old(db, write, run):
    db.import_(write("w.csv", NAMED + "T/K,w1,density\n298,0,857\n298,0.5,860\n298,1,862\n"))
    assert "of w were converted" in run("compound", "set", "toluene", "molar_mass=90").err
