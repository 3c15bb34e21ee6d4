import pytest

from tests.tables import TERNARY
from thermodb import ThermodbError


def constants(frame):
    return frame.set_index("constant")


def test_every_constant_names_its_origin(ternary):
    water, toluene = constants(ternary.compound("water")), constants(ternary.compound("toluene"))
    assert (water.value["r"], water.origin["r"]) == (0.92, "Ljubić (2018), table 2")
    assert toluene.value["r"] == pytest.approx(3.9228)  # Abrams and Prausnitz print 3.92
    assert "UNIFAC groups" in toluene.origin["r"]


def test_the_users_value_wins_and_can_be_changed_back(ternary):
    for r in (3.0, 3.5, 3.0):
        ternary.compound("toluene", r=r)
        assert ternary.sql("select r from compounds where name = 'toluene'").r[0] == r


def test_a_compound_without_cas_number_can_be_created_and_used(db, write, run):
    assert run("compound", "set", "My oil", "molar_mass=250").code == 0
    db.import_(write("a.csv", TERNARY.replace("toluene", "my OIL")))
    assert db.list().component3[0] == "My oil"
    assert "`thermodb compound set 'My oil' r=VALUE`" in run("fit", "--model", "uniquac").error


def test_a_cas_number_is_never_replaced(db):
    # The library files this one under another number.
    assert db.compound("54-11-5").cas[0] == "54-11-5"
    assert db.compound("mystery", cas="1234567-89-5", r=1).cas[0] == "1234567-89-5"


def test_what_a_name_was_taken_for_is_said(run):
    assert "'xylene' is taken as o-xylene (CAS 95-47-6)" in run("compound", "show", "xylene").err


def test_a_name_that_starts_like_an_element_is_not_taken_for_one(db):
    assert db.compound("N-methyl-2-pyrrolidone").cas[0] == "872-50-4"


def test_synonyms_meet_in_one_compound(ternary, write):
    ternary.import_(
        write("b.csv", TERNARY.replace("acetone", "2-propanone").replace("water", "H2O"))
    )
    assert ternary.sql("select distinct system from datasets").system.tolist() == [
        "water + acetone + toluene"
    ]


@pytest.mark.parametrize("setting", [{"r": -1}, {"r": "nan"}, {"rr": 1}, {"alias": "water"}])
def test_a_bad_setting_changes_nothing(ternary, setting):
    before = ternary.path.read_bytes()
    with pytest.raises(ThermodbError):
        ternary.compound("toluene", q=2.0, **setting)
    assert ternary.path.read_bytes() == before


def test_only_antoine_none_makes_a_compound_non_volatile(db):
    assert "antoine" not in db.compound("my oil", r=3).constant.tolist()
    found = db.compound("my oil", antoine="none").set_index("constant").origin
    assert (found["antoine"], found["r"]) == ("user; taken as non-volatile", "user")
