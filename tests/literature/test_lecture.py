import pytest


def test_the_printed_activity_coefficients_are_reproduced_to_rounding(demo):
    found = demo.sql("""
        select abs(case quantity when 'gamma1' then gamma1 else gamma2 end - value)
               * 10 ** length(split_part(printed, '.', 2)) as last_digits
        from activity_coefficients join measurements using (dataset, point)
        where quantity in ('gamma1', 'gamma2')""")
    assert len(found) == 152
    assert found.last_digits.max() < 0.6


@pytest.mark.parametrize(
    ("model", "objective", "printed"),
    [
        ("margules", "linear", [1.496, 2.931]),
        ("van-laar", "linear", [1.706, 3.045]),
        ("flory-huggins", "gibbs", [0.928]),
    ],
)
def test_the_printed_parameters_are_reproduced_to_rounding(demo, model, objective, printed):
    found = demo.sql(f"""
        select value from fits join fit_parameters using (fit_id)
        where model = '{model}' and objective = '{objective}' and origin = 'fitted' order by position""")
    assert found.value.tolist() == pytest.approx(printed, abs=6e-4)


def test_the_linear_chi_is_reproduced_with_the_volumes_that_it_implies(db):
    db.import_(literature="activity-models-lecture")
    db.compound("benzene", liquid_volume=89.41)
    db.compound("2-propanol", liquid_volume=76.92)
    fit = db.fit("flory-huggins-linear", "source = 'olsen'", objective="gibbs", vapour="poynting")
    found = db.sql(f"from fit_parameters where fit_id = {fit.fit_id[0]}").value
    assert found.tolist() == pytest.approx([0.631, 0.635], abs=6e-4)


def test_every_model_is_fitted_to_every_set(demo):
    counts = demo.sql("""
        select count(distinct model) as n from fits join datasets using (dataset)
        where collection = 'activity-models-lecture' and origin = 'fitted' group by dataset""")
    assert len(counts) == 7
    assert counts.n.min() >= 11
