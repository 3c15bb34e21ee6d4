import pandas as pd
import pytest

REJECTED = "(select dataset from published_values where name = 'rejected' and value = 1)"


def test_the_joint_fits_reach_the_printed_objective(demo):
    fits = demo.sql("from fits where system = 'acetone + water' and n_datasets = 2")
    printed = {"wilson": 0.0139715, "nrtl": 0.00622817, "uniquac": 0.0207584}
    for origin in ("fitted", "published"):
        found = fits[fits.origin == origin].set_index("model").objective_value
        assert found[list(printed)].to_dict() == pytest.approx(printed, rel=0.005)


def test_the_energies_are_the_printed_ones(demo):
    found = demo.sql("""select name, value from fits join fit_results using (fit_id)
                        where model = 'wilson' and origin = 'fitted' and n_datasets = 2""")
    printed = {"E12": -6154.6, "E12_T": 19.1925, "E21": 8173.38, "E21_T": -4.43092}
    assert found.set_index("name").value[list(printed)].to_dict() == pytest.approx(
        printed, rel=0.005
    )


@pytest.mark.parametrize(
    ("test", "column", "tolerance"),
    [
        ("van-ness", "van_ness_rms", 0.002),
        ("fredenslund", "fredenslund_mean_abs_dy", 2e-4),
        ("area", "area_D_percent", 0.05),
    ],
)
def test_the_ideal_vapour_figures_are_the_references(demo, shared, test, column, tolerance):
    reference = pd.read_csv(shared / "literature/miklecic-2023/reference_consistency.csv")
    expected = reference[reference.vapour == "ideal"].set_index("dataset")[column]
    found = (
        demo.sql(f"from checks where test = '{test}' and vapour = 'ideal'")
        .set_index("dataset")
        .value
    )
    assert found[expected.index].to_dict() == pytest.approx(expected.to_dict(), abs=tolerance)


def test_the_thesis_own_recipe_gives_its_values(demo):
    found = demo.sql("from checks where test = 'van-ness-wilson-gibbs' order by dataset").value
    assert found.tolist() == pytest.approx([0.29089, 0.04569], abs=1e-5)


def test_a_real_vapour_improves_every_set_at_high_pressure(demo):
    found = demo.sql(f"from checks where test = 'van-ness' and dataset in {REJECTED}")
    rms = found.pivot(index="dataset", columns="vapour", values="value")
    assert len(rms) == 7
    assert (rms.virial < rms.ideal).all()
