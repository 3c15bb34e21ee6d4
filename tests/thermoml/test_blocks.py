import pytest
from pytest import approx

from tests.thermoml.articles import (
    BOILING,
    BUBBLES,
    DENSITY,
    ETHANOL,
    L1,
    L2,
    TIE_LINES,
    WATER,
    P,
    T,
    X,
    as_json,
    as_xml,
    block,
    column,
    read,
    report,
)

M = {"water": 18.015, "ethanol": 46.069, "toluene": 92.141}
X1, X2 = (X, 1, "Liquid"), (X, 2, "Liquid")
VISCOSITY, PRESSURE = "Viscosity, Pa*s", "Vapor or sublimation pressure, kPa"


def test_tie_lines_in_mass_fractions_become_isotherms_in_mole_fractions():
    (cold, warm), account = read(report(TIE_LINES))
    assert account["1"].datasets == ("test-1-1-298K", "test-1-1-318K")
    assert (warm.kind, warm.series, warm.source.doi) == ("lle", "test-1-1", "10.1000/test.1")
    moles = [0.03 / M["water"], 0.0625 / M["ethanol"], 0.9075 / M["toluene"]]
    found = [cold.rows[0].cells[f"x{i}_II"].value for i in (1, 2, 3)]
    assert found == approx([n / sum(moles) for n in moles], rel=1e-4)
    assert column(cold, "p") == [101300, 101300]


def test_json_gives_the_same_drafts_as_xml():
    content = report(TIE_LINES, BUBBLES)
    assert read(as_json(content)) == read(as_xml(content))


def test_cells_keep_their_digits_and_get_a_standard_uncertainty():
    (draft,), _ = read(report(block([1], ["Liquid", "Gas"], [T], [PRESSURE], [(300, 3.5)])))
    p = draft.rows[0].cells["p"]
    assert (p.value, p.printed, p.unit) == (3500, "3.500", "kPa")
    assert (p.resolution, p.uncertainty) == approx((1, 1))


def test_a_shorter_y_block_that_comes_first_and_names_the_other_component_is_joined():
    rows = [(100, 0.7, 0.58), (50, 0.9, 0.45), (50, 0.55, 0.6)]
    vapour = block([2, 1], ["Gas", "Liquid"], [P, X1], [(X, 2, "Gas")], rows)
    (low, high), account = read(report(vapour, BUBBLES))
    assert column(low, "y1") == [0.55, None, None] and column(high, "y1") == [None, 0.42, None]
    assert column(low, "T") == [323, 319, 313] and column(low, "x1") == [0.9, 0.7, 0.4]
    assert account["1"].reason == "no temperature" and "1 of 3 rows" in account["1"].detail


def test_a_repeated_x_is_joined_in_order_only_if_both_blocks_repeat_it_and_says_so():
    def pair(ys):
        about = [1, 2], ["Liquid", "Gas"], [X1]
        boiling = block(*about, [BOILING], [(0.5, 353), (0.5, 353.1)], {P: 100})
        vapour = block(*about, [(X, 1, "Gas")], [(0.5, y) for y in ys], {P: 100})
        return read(report(boiling, vapour))[0][0]

    assert column(pair([0.34, 0.35]), "y1") == [0.34, 0.35]
    assert "row order" in pair([0.34, 0.35]).note
    assert column(pair([0.34]), "y1") == [None, None]


def test_binary_phases_are_joined_on_temperature_and_the_rest_are_cloud_points():
    first = block([1, 3], [L1, L2], [T], [(X, 1, L1)], [(300, 0.99), (310, 0.98), (320, 0.97)])
    second = block([1, 3], [L1, L2], [T], [(X, 3, L2)], [(320, 0.95), (300, 0.96)])
    (lle, cloud), _ = read(report(first, second))
    assert (column(lle, "T"), column(lle, "x1_II")) == ([300, 320], [0.04, 0.05])
    assert (cloud.kind, column(cloud, "T"), column(cloud, "x1")) == ("cloud", [310], [0.98])


def _part(key, measured, rows):
    return block([1, 2, 3], [L1, L2], [(X, *key)], [(X, *measured)], rows, {T: 300})


def test_a_tie_line_spread_over_three_blocks_is_joined_on_the_shared_variable():
    drafts, _ = read(
        report(
            _part((2, L2), (3, L2), [(0.05, 0.9), (0.1, 0.8)]),
            _part((2, L1), (1, L1), [(0.1, 0.89), (0.2, 0.78)]),
            _part((2, L1), (2, L2), [(0.2, 0.1), (0.1, 0.05)]),
        )
    )
    (lle,) = drafts
    assert sorted(zip(column(lle, "x1_I"), column(lle, "x3_II"), strict=True)) == [
        (0.78, 0.8),
        (0.89, 0.9),
    ]


def test_halves_without_a_shared_variable_are_not_paired_by_order():
    halves = [_part((k, L1), (k, L2), [(0, 0), (0.2, 0.1)]) for k in (1, 2)]
    drafts, account = read(report(*halves))
    assert not drafts and {row.reason for row in account.values()} == {"incomplete composition"}


def test_a_binodal_curve_holds_no_tie_lines():
    (draft,), _ = read(report(_part((2, L2), (1, L2), [(0.2, 0.1), (0.3, 0.2)])))
    assert (draft.kind, column(draft, "x3")) == ("cloud", [0.7, 0.5])


def test_a_molality_in_a_mixed_solvent_is_converted_and_the_crystal_is_the_solid():
    variables = [T, ("Solvent: Mass fraction", 2, "Liquid")]
    molality = [("Molality, mol/kg", 3, "Liquid")]
    (draft,), _ = read(
        report(block([1, 2, 3], [3, "Liquid"], variables, molality, [(170, 0.25, 2)]))
    )
    solvent = 750 / M["water"] + 250 / M["ethanol"]
    cell = draft.rows[0].cells["x3"]
    assert cell.value == approx(2 / (2 + solvent), rel=1e-4) and cell.printed == "2.000"
    assert cell.uncertainty == approx(0.001 * solvent / (2 + solvent) ** 2, rel=1e-3)
    assert draft.roles == {"solid": "toluene"}


def test_a_molality_that_names_only_its_solvent_is_of_the_other_component():
    solubility = block([1, 2], [2, "Liquid"], [T], ["Molality, mol/kg"], [(150, 2)])
    solubility["Property"][0]["Solvent"] = {"RegNum": {"nOrgNum": 1}}
    (draft,), _ = read(report(solubility))
    assert column(draft, "x2") == approx([2 / (2 + 1000 / M["water"])], rel=1e-4)


def test_cloud_points_need_no_labels_on_the_two_liquids():
    cloudy = "Liquid-liquid equilibrium temperature, K"
    (draft,), _ = read(report(block([1, 2], ["Liquid", "Liquid"], [X2], [cloudy], [(0.3, 270)])))
    assert (draft.kind, column(draft, "T"), column(draft, "x1")) == ("cloud", [270], [0.7])


def test_a_molarity_is_converted_with_the_density_beside_it():
    molarity = ("Amount concentration (molarity), mol/dm3", 2, "Liquid")
    (draft,), _ = read(report(block([1, 2], ["Liquid"], [T, molarity], [DENSITY], [(298, 2, 980)])))
    assert column(draft, "x2") == approx([2 / (2 + (980 - 2 * M["ethanol"]) / M["water"])], 1e-4)


def test_a_eutectic_is_joined_from_its_two_blocks():
    phases = [1, 2, "Liquid", "Air at 1 atmosphere"]
    fraction = ("Eutectic composition: mole fraction", 2, "Crystal")
    cold = block([1, 2], phases, [], ["Eutectic temperature, K"], [(150,)])
    (draft,), _ = read(report(cold, block([1, 2], phases, [], [fraction], [(0.85,)])))
    assert [column(draft, q) for q in ("T", "p", "x2")] == [[150], [101325], [0.85]]


def _property(name, pressures=(101,)):
    rows = [(t, p, x, t + x) for t in (290, 300) for p in pressures for x in (0.2, 0.5, 0.8)]
    return block([1, 2], ["Liquid"], [T, P, X2], [name], rows)


def test_properties_share_rows_and_take_their_ends_openly_from_the_pure_liquids():
    pure = block([1], ["Liquid"], [T], [DENSITY], [(300, 996.5)], {P: 101.3})
    (cold, warm, _), account = read(report(_property(DENSITY), _property(VISCOSITY), pure))
    assert column(cold, "viscosity") == column(cold, "density") == [290.2, 290.5, 290.8]
    assert [column(warm, q)[3] for q in ("x1", "density", "viscosity")] == [1, 996.5, None]
    assert "block 3" in warm.note and warm.name in account["3"].datasets


def test_a_table_at_several_pressures_is_parted_by_temperature_and_pressure():
    drafts, _ = read(report(_property(DENSITY, (100, 5000))))
    states = [{*zip(column(d, "T"), column(d, "p"), strict=True)} for d in drafts]
    assert states == [{(T, p)} for T in (290, 300) for p in (1e5, 5e6)]
    assert len({draft.name for draft in drafts}) == 4


def test_pure_data_keep_vapour_pressure_melting_and_density_apart():
    drafts, _ = read(
        report(
            block([1], ["Liquid", "Gas"], [], ["Normal boiling temperature, K"], [(373.1,)]),
            block([1], ["Liquid"], [T, P], [DENSITY], [(373.1, 101.325, 958)]),
            block([1], [1, "Liquid"], [], ["Normal melting temperature, K"], [(273.1,)]),
            block(
                [1], [1, "Liquid"], [], ["Molar enthalpy of transition or fusion, kJ/mol"], [(6,)]
            ),
        )
    )
    assert [{q: cell.value for q, cell in d.rows[0].cells.items()} for d in drafts] == [
        {"T": 373.1, "p": 101325},
        {"T": 373.1, "p": 101325, "density": 958},
        {"Tm": 273.1, "Hfus": 6000},
    ]


def _one(components, phases, variables, measured, row=(0.1, 0.2), **more):
    return block(components, phases, variables, [measured], [row], {P: 100}, **more)


@pytest.mark.parametrize(
    ("reason", "bad"),
    [
        ("volume fractions", _one([1, 3], [L1, L2], [T], ("Volume fraction", 1, L1))),
        ("three liquids", _one([1, 3], [L1, L2, "Liquid mixture 3"], [T], (X, 1, L1))),
        ("not a direct value", _one([1], ["Liquid"], [T], DENSITY, shown="Difference, X-X(REF)")),
        ("no liquid phase", _one([1], [1, "Gas"], [T], BOILING)),
        ("the solid is not named", _one([1, 2], ["Crystal", "Liquid"], [T], X1)),
        ("other property", _one([1], ["Liquid"], [T], "Speed of sound, m/s")),
        ("malformed block", _one([1], ["Liquid"], [T], DENSITY, (300, "NaN"))),
        ("malformed block", _one([9], ["Liquid"], [T], DENSITY)),
        ("value out of range", _one([1], ["Liquid"], [T], DENSITY, (300, -1))),
        ("no value, or only a limit", _one([1], ["Liquid"], [T], DENSITY, (300, None))),
    ],
)
def test_a_block_that_cannot_be_used_has_its_reason_and_costs_no_other(reason, bad):
    drafts, account = read(report(bad, BUBBLES))
    assert (account["1"].reason, account["1"].datasets, len(drafts)) == (reason, (), 2)


def test_a_compound_without_a_formula_costs_only_the_blocks_that_need_its_molar_mass():
    compounds = (WATER, ETHANOL, ("an oil of no known make", "", ""))
    drafts, account = read(report(TIE_LINES, BUBBLES, compounds=compounds))
    assert (account["1"].reason, len(drafts)) == ("no molar mass", 2)
