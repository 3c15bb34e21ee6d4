import pytest

from thermodb.compounds import Registry, identifiers
from thermodb.feedback import Feedback
from thermodb.records import Identity

ETHANOL = "LFQSCWFLJHTTHZ-UHFFFAOYSA-N"
UNKNOWN = "AAAAAAAAAAAAAA-UHFFFAOYSA-N", "AAAAAAAAAAAAAA-BBBBBBBBSA-N"


@pytest.fixture
def registry():
    return Registry([], Feedback())


@pytest.mark.parametrize("code", [{"inchikey": ETHANOL}, {"cas": "64-17-5"}])
def test_a_code_meets_the_users_compound_whatever_the_file_calls_it(registry, code):
    mine = registry.resolve("ethyl alcohol")
    assert registry.identified(Identity("spirit", **code)).name == mine.name


def test_a_new_compound_gets_its_cas_number_and_molar_mass_and_meets_a_later_name(registry):
    new = registry.identified(Identity("n-decane", None, "DIOQZVSQGTUSAI-UHFFFAOYSA-N", "C10H22"))
    assert (new.cas, new.number("molar_mass")) == ("124-18-5", pytest.approx(142.28, abs=0.01))
    assert registry.resolve("decane").name == new.name


@pytest.mark.parametrize("name", ["water", "some acid"])
def test_substances_with_one_name_and_different_keys_stay_apart(registry, name):
    twice = [registry.identified(Identity(name, None, key, "C3H6O3")) for key in UNKNOWN * 2]
    assert twice[:2] == twice[2:] and twice[0].name != twice[1].name
    assert registry.resolve("water").cas == "7732-18-5"


def test_a_name_alone_is_trusted_only_with_the_right_formula(registry):
    assert registry.identified(Identity("ethanol", formula="C2H6O")).inchikey == ETHANOL
    other = registry.identified(Identity("ethanol", formula="C2H6S"))
    assert (other.cas, other.name) == (None, "ethanol (C2H6S)")


def test_the_library_is_asked_once_for_a_name_that_it_lacks(monkeypatch):
    asked = []
    monkeypatch.setattr(identifiers, "identify", asked.append)
    registry = Registry([], Feedback())
    assert [registry.find("no such thing") for _ in range(3)] == [None] * 3
    assert asked == ["no such thing"]
