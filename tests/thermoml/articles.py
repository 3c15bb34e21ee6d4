"""Small ThermoML files, in either format."""

import json
from xml.etree.ElementTree import Element, SubElement, tostring

from thermodb.compounds import Registry
from thermodb.feedback import Feedback
from thermodb.readers.description import Description
from thermodb.workflows.importing.articles import drafts_of_article

WATER = ("water", "H2O", "XLYOFNOQVPJJNP-UHFFFAOYSA-N")
ETHANOL = ("ethanol", "C2H6O", "LFQSCWFLJHTTHZ-UHFFFAOYSA-N")
TOLUENE = ("toluene", "C7H8", "YXFVVABEGXRONW-UHFFFAOYSA-N")
L1, L2 = "Liquid mixture 1", "Liquid mixture 2"
T, P, X, W = "Temperature, K", "Pressure, kPa", "Mole fraction", "Mass fraction"
BOILING, DENSITY = "Boiling temperature at pressure P, K", "Mass density, kg/m3"


def _of(compound):
    return {"RegNum": {"nOrgNum": compound}} if compound else {}


def _named(column):
    """A name; or a name, a compound and a phase."""
    return (column, None, "Liquid") if isinstance(column, str) else column


def block(components, phases, variables, properties, rows, fixed=None, shown="Direct value, X"):
    """Each row has the variables, then the properties, whose expanded uncertainty is 0.002."""
    assessed = {"nCombUncertAssessNum": 1}
    return {
        "Component": [_of(k) for k in components],
        "Property": [
            {
                "nPropNumber": k,
                "Property-MethodID": {"PropertyGroup": {"Group": {"ePropName": name}}, **_of(who)},
                "PropPhaseID": {"ePropPhase": phase},
                "ePresentation": shown,
                "CombinedUncertainty": assessed | {"nCombUncertLevOfConfid": 95},
            }
            for k, (name, who, phase) in enumerate(map(_named, properties), 1)
        ],
        "PhaseID": [
            {"ePhase": p} if isinstance(p, str) else {"ePhase": "Crystal", **_of(p)} for p in phases
        ],
        "Constraint": [
            {"ConstraintID": {"ConstraintType": {"eType": name}}, "nConstraintValue": value}
            for name, value in (fixed or {}).items()
        ],
        "Variable": [
            {
                "nVarNumber": k,
                "VariableID": {"VariableType": {"eType": name}, **_of(who)},
                "VarPhaseID": {"eVarPhase": phase},
            }
            for k, (name, who, phase) in enumerate(map(_named, variables), 1)
        ],
        "NumValues": [
            {
                "VariableValue": [
                    {"nVarNumber": k, "nVarValue": value}
                    for k, value in enumerate(row[: len(variables)], 1)
                ],
                "PropertyValue": [
                    {"nPropNumber": k, "nPropValue": value, "nPropDigits": 4}
                    | {"CombinedUncertainty": assessed | {"nCombExpandUncertValue": 0.002}}
                    for k, value in enumerate(row[len(variables) :], 1)
                    if value is not None
                ],
            }
            for row in rows
        ],
    }


def report(*blocks, compounds=(WATER, ETHANOL, TOLUENE), doi="10.1000/test.1"):
    return {
        "Citation": {"sTitle": "A test", "yrPubYr": 2001, "sDOI": doi},
        "Compound": [
            _of(k) | {"sCommonName": name, "sFormulaMolec": formula, "sStandardInChIKey": key}
            for k, (name, formula, key) in enumerate(compounds, 1)
        ],
        "PureOrMixtureData": [{"nPureOrMixtureDataNumber": k} | b for k, b in enumerate(blocks, 1)],
    }


def as_json(content):
    return json.dumps({"tml_elements": list(content)} | content).encode()


def as_xml(content):
    def fill(element, value):
        if not isinstance(value, dict):
            element.text = str(value)
            return element
        for tag, inner in value.items():
            for item in inner if isinstance(inner, list) else [inner]:
                fill(SubElement(element, tag), item)
        return element

    return tostring(fill(Element("DataReport", xmlns="urn:thermoml"), content))


def read(content, registry=None):
    """The drafts, and the account by block."""
    data = content if isinstance(content, bytes) else as_xml(content)
    registry = registry or Registry([], Feedback())
    drafts, account = drafts_of_article(data, "a.xml", Description(), registry)
    return drafts, {row.block: row for row in account}


def column(draft, quantity):
    return [row.cells[quantity].value if quantity in row.cells else None for row in draft.rows]


TIE_LINES = block(
    [3, 1, 2],
    [L1, L2],
    [T, (W, 2, L2)],
    [(W, 3, L2), (W, 1, L1), (W, 2, L1)],
    [(t, w, 0.97 - w, 0.99 - 3 * w, 3 * w) for t in (298.15, 318.15) for w in (0.0625, 0.125)],
    {P: 101.3},
)
BUBBLES = block(
    [1, 2],
    ["Liquid", "Gas"],
    [P, (X, 2, "Liquid")],
    [BOILING],
    [(p, x, 300 + p / 2 - 20 * x) for p in (50, 100) for x in (0.1, 0.3, 0.6)],
)
