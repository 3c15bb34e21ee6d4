"""The keyword arguments of the classes NRTL, UNIQUAC and Wilson of the library `thermo`."""

import json

from thermodb.exporters.parameters import Terms

_KEYWORDS = {
    "nrtl": {"tau_as": "a", "tau_bs": "b", "tau_fs": "c", "alpha_cs": "alpha"},
    "uniquac": {"tau_as": "a", "tau_bs": "b", "tau_ds": "c"},
    "wilson": {"lambda_as": "a", "lambda_bs": "b", "lambda_ds": "c"},
}


def write(terms: Terms) -> str:
    """A JSON object of nothing but the keywords. Its state is that of the first check value."""
    keywords: dict[str, object] = {"T": terms.checks[0].T_K, "xs": list(terms.checks[0].x)}
    if terms.model == "uniquac":
        keywords |= {"rs": terms.constant("r"), "qs": terms.constant("q")}
    for keyword, term in _KEYWORDS[terms.model].items():
        if term != "c" or terms.c.any():
            keywords[keyword] = getattr(terms, term).tolist()
    lines = [f'  "{keyword}": {json.dumps(value)}' for keyword, value in keywords.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"
