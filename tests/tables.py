"""Small made-up tables."""

import numpy as np
from thermo.nrtl import NRTL_gammas_binaries

from thermodb.numerics.activity import NRTL
from thermodb.numerics.equilibrium.split import liquid_split

NAMED = "# components: water; acetone; toluene\n# temperature: 25 C\n"
HEADER = "x1_I,x2_I,x3_I,x1_II,x2_II,x3_II\n"
ROWS = """\
0.9870,0.0127,0.0003,0.0083,0.0672,0.9245
0.9705,0.0291,0.0004,0.0139,0.1596,0.8265
0.9472,0.0522,0.0006,0.0263,0.2837,0.6900
0.9159,0.0830,0.0011,0.0502,0.4085,0.5413
0.8698,0.1276,0.0026,0.0981,0.5173,0.3846
"""
TERNARY = NAMED + HEADER + ROWS


def flashed(parameters, feeds):
    """The tie lines (2, n, N) of an NRTL liquid through the feeds (N, n)."""
    z = np.array(feeds, dtype=float).T
    state = liquid_split(NRTL(len(z), parameters), z)
    assert (state.phases == 2).all()
    return state.x[:2]


def as_csv(x, letter="x", digits=5):
    """Tie lines (2, n, N) as a table."""
    header = [f"{letter}{i + 1}_{phase}" for phase in ("I", "II") for i in range(x.shape[1])]
    rows = [[f"{value:.{digits}f}" for value in row] for row in x.reshape(-1, x.shape[2]).T]
    return "".join(",".join(row) + "\n" for row in [header, *rows])


def phases(frame, n=3):
    """Tie lines (2, n, N) from rows of the view tie_lines."""
    names = [[f"x{i + 1}_{phase}" for i in range(n)] for phase in ("I", "II")]
    return np.array([frame[columns].to_numpy(float).T for columns in names])


# Poling, Prausnitz and O'Connell: log10(p/bar) = A - B/(t/°C + C)
ANTOINE = {"methanol": (5.20277, 1580.080, 239.500), "water": (5.11564, 1687.537, 230.170)}
METHANOL_WATER = {"tau12": -0.1, "tau21": 0.9, "alpha": 0.3}


def boiling(T=333.15, x1=None, bias=0.0, scale=1.0, taus=(-0.1, 0.9)):
    """T, p, x1 and y1 of methanol + water by thermo's NRTL, with a bias in y or a factor on p1^sat."""
    rows = []
    for x in np.linspace(0.04, 0.96, 13) if x1 is None else x1:
        saturation = np.array(
            [1e5 * 10 ** (A - B / (T - 273.15 + C)) for A, B, C in ANTOINE.values()]
        )
        partial = (
            np.array([scale * x, 1 - x])
            * NRTL_gammas_binaries([x, 1 - x], *taus, 0.3, 0.3)
            * saturation
        )
        y = partial[0] / partial.sum()
        rows.append((T, partial.sum(), x, y + 4 * bias * y * (1 - y)))
    return np.array(rows)


def vle_csv(rows, header="T/K,p/Pa,x1,y1", names="methanol; water"):
    lines = [",".join(f"{value:.10g}" for value in row) for row in rows]
    return "\n".join([f"# components: {names}", header, *lines])
