"""Tables from public repositories, and the sources' own as they stand, against transcriptions."""

import csv
import re
from math import nan

import pytest

from tests.readers.reading import Heard, read, values

ETHANOL = {"components": ["ethanol", "water"]}
# File, options, number of points, first row.
SAMPLES = [
    ("Kamihama2012.tsv", ETHANOL, 21, {"p": 101300, "T": 368.18, "x1": 0.018, "y1": 0.18}),
    (
        "P760.csv",
        ETHANOL | {"columns": "x1,y1,T/C", "pressure": "760 torr"},
        34,
        {"p": 101325, "T": 372.45, "x1": 0.0028, "y1": 0.032},
    ),
    (
        "acetic acid-nmp.csv",
        {"components": ["acetic acid", "N-methyl-2-pyrrolidone"]},
        21,
        {"T": 475.02, "x1": 0.06, "y1": 0.1123},
    ),
    (
        "Pxy1.csv",
        {"components": ["diisopropyl ether", "1-propanol"]},
        24,
        {"T": 303.15, "p": 3770, "x1": 0, "y1": 0},
    ),
    (
        "EtOH_H2O_Limonene.csv",
        {"basis": "mole"},
        10,
        {"x1_I": 0.016, "x2_I": 0, "x3_I": 0.984, "x1_II": 1, "x2_II": 0, "x3_II": 0},
    ),
    (
        "water-acetone-toluene.tsv",
        {"components": "water;acetone;toluene", "columns": "x1_I,x2_I,-,x1_II,x2_II,-"},
        11 + 32,
        {"x1_I": 0.00217249, "x2_I": 0, "x1_II": 0.9999008, "x2_II": 0},
    ),
    (
        "IMC_PVPK12.dat",
        {"components": ["indomethacin", "PVP K12"], "columns": "T/K,w1", "kind": "sle"},
        9,
        {"T": 432.55, "x1": 0.953},
    ),
    (
        "cholinechloride_water.xlsx",
        {},
        72,
        {"T": 278.15, "x1": 0.3333, "x2": 0.6667, "viscosity": 0.06923},
    ),
    (
        "exp_methanol.csv",
        {"components": ["methanol", "water"]},
        114,
        {"T": 278.15, "x2": 0, "viscosity": 0.000737},
    ),
    (
        "Data_example1.csv",
        {
            "components": ["choline chloride", "urea", "water"],
            "columns": "-,T/K,x1,x2,density/(kg/m3)",
            "lines": "28-",
            "pressure": "101 kPa",
        },
        2,
        {"T": 293.15, "p": 101000, "x1": 0.03333, "x2": 0.06667, "density": 1065.2},
    ),
]


@pytest.mark.parametrize(
    ("name", "options", "count", "first"), SAMPLES, ids=[s[0] for s in SAMPLES]
)
def test_a_sample_gives_what_its_index_says(shared, name, options, count, first):
    drafts = read((shared / "samples/tables" / name).read_bytes(), **options)
    assert sum(len(draft.rows) for draft in drafts) == count
    assert values(drafts[0])[0] == first


def pasted(shared, source, first, last):
    (path,) = (shared / "sources").glob(f"{source}_*.txt")
    return "\n".join(path.read_text("utf-8").split("\n")[first - 1 : last])


def transcribed(shared, name):
    with (shared / "literature" / name).open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


TWO = {"components": ["one", "two"]}
VLE = {"x1": ("x1", 1), "y1": ("y1", 1), "p": ("p_Pa", 1)}
PHASES = {"I": "aqueous", "II": "organic"}
# Source, its lines, options, number of points, transcription, and each quantity's column there.
PASTED = [
    (
        "000", (505, 830), {}, 182, "ljubic-2018/tie_lines.csv",
        {f"x{i}_{k}": (f"x{i}_{phase}", 1) for i in (2, 3) for k, phase in PHASES.items()},
    ),
    ("001", (51, 66), TWO, 12, "activity-models-lecture/vle.csv", VLE),
    (
        "001", (286, 302), {}, 14, "activity-models-lecture/vle.csv",
        VLE | {"T": ("T_K", 1), "gE_RT": ("published_gE_RT_times_100", 0.01)},
    ),
    ("002", (486, 503), TWO, 15, "miklecic-2023/vle.csv", VLE | {"T": ("T_K", 1)}),
    (
        "003", (1563, 1738), {}, 154, "soldatovic-2019/mixture_properties.csv",
        {
            "T": ("T_K", 1), "x1": ("x1", 1), "density": ("density_g_cm3", 1e3),
            "refractive_index": ("refractive_index", 1), "viscosity": ("viscosity_mPa_s", 1e-3),
        },
    ),
    (
        "003", (868, 899), {}, 26, "soldatovic-2019/cloud_points.csv",
        {"T": ("T_K", 1), "x1": ("x1", 1), "x2": ("x2", 1), "x3": ("x3", 1)},
    ),
    (
        "003", (983, 996), TWO | {"columns": "-,-,x1,T/K", "kind": "sle"}, 10,
        "soldatovic-2019/sle.csv", {"T": ("T_K", 1), "x1": ("x1", 1)},
    ),
    (
        "004", (95, 130), {}, 16, "cehreli-2002/tie_lines.csv",
        {
            f"x{i}_{k}": (f"w{i}_{phase}_percent", 0.01)
            for i in (1, 2, 3) for k, phase in PHASES.items()
        },
    ),
]  # fmt: skip


@pytest.mark.parametrize("case", PASTED, ids=[f"{case[0]}-{case[1][0]}" for case in PASTED])
def test_a_pasted_table_gives_the_transcribed_rows(shared, case):
    source, lines, options, count, name, columns = case
    known = {
        tuple(f"{float(row[key] or 'nan') * factor:.9g}" for key, factor in columns.values())
        for row in transcribed(shared, name)
    }
    rows = [
        row for draft in read(pasted(shared, source, *lines), **options) for row in values(draft)
    ]
    assert len(rows) == count
    assert {tuple(f"{row.get(quantity, nan):.9g}" for quantity in columns) for row in rows} <= known


def test_rows_that_the_source_itself_has_shifted_are_named(shared):
    heard = Heard()
    drafts = read(pasted(shared, "003", 1, 1912), heard, lines="1563-")
    assert sum(len(draft.rows) for draft in drafts) == 308
    assert re.findall(r"line (\d+): no liquid has the refractive", heard.text) == ["1788", "1790"]
