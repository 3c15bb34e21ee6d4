"""Seeded damage to sound tables: each ends in drafts or in a message."""

import random
from contextlib import suppress

from tests.readers.reading import Heard, read, values
from tests.readers.test_layouts import (
    AT_1_ATM,
    CLEAN,
    ISOTHERMS,
    LAYOUTS,
    PAIR,
    PHASES,
    ROWS,
    TIE_LINES,
    VLE,
    xlsx,
)
from thermodb import ThermodbError
from thermodb.compounds import Registry
from thermodb.workflows.importing.drafts import completed

TABLES = [*LAYOUTS.values(), *ISOTHERMS.values(), *(f"{h}\n{TIE_LINES}" for h in PHASES)]
PIECES = [*",;\t|&\n\r\"'#$()[]{}^_/\\%±·-+.0 9e²٣\0", "1e99", "10^99", "x4", "u(", "9" * 400]
PIECES += ["# kind: ", "\n0 K\n", "\n# T: ", " (1) + ", "(" * 3000, "1 " * 3000, "-" * 3000]


def spoilt(text, chance):
    for _ in range(chance.randint(1, 4)):
        at, other = chance.randrange(len(text) + 1), chance.choice(TABLES)
        piece = chance.choice([chance.choice(PIECES), "", other[: chance.randrange(len(other))]])
        text = text[:at] + piece + text[at + chance.choice([0, 0, 1, 5]) :]
    return text


def test_spoilt_text_ends_in_rows_or_a_message(rounds=1500):
    chance, registry, outcomes = random.Random(1), Registry([], Heard()), set()
    options = [AT_1_ATM, {}, PAIR | {"columns": "x1,-,T/K", "kind": "sle"}]
    options.append({"components": ["water", "ethanol", "benzene"], "temperature": 300})
    for _ in range(rounds):
        told = chance.choice(options)
        try:
            for draft in read(spoilt(chance.choice(TABLES), chance), **told):
                outcomes.add(completed(draft, registry, "a").kind if told else None)
        except ThermodbError:
            outcomes.add("refused")
    assert outcomes >= {"refused", "vle", "lle", "mixture", "sle"}


def test_a_spoilt_workbook_gives_its_rows_or_a_message():
    chance, book = random.Random(2), xlsx({"data": ROWS})
    for _ in range(100):
        data = bytearray(book)
        data[chance.randrange(len(data))] = chance.randrange(256)
        with suppress(ThermodbError):
            assert values(read(bytes(data), **AT_1_ATM)[0]) == CLEAN


def test_no_slip_of_one_character_loses_a_row_in_silence():
    for delimiter in ",;\t ":
        table = VLE.replace(",", delimiter)
        for at in range(table.index("\n") + 1, len(table)):
            for slip in ["", *",; \t\"O*'-"]:
                heard, text = Heard(), table[:at] + slip + table[at + 1 :]
                with suppress(ThermodbError):
                    rows = sum(len(draft.rows) for draft in read(text, heard, **AT_1_ATM))
                    assert rows == 3 or heard.text, text
