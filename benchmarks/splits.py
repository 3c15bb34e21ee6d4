"""Random liquids and feeds: how often the split fails, or returns a state that a fine grid beats."""

import sys

import numpy as np

from thermodb.numerics.activity import NRTL, UNIQUAC
from thermodb.numerics.equilibrium.split import liquid_split

LIQUIDS, FEEDS = int(sys.argv[1]) if len(sys.argv) > 1 else 3000, 4
rng = np.random.default_rng(0)
# Random points, crowded towards the edges: independent of the lattice that the solver scans.
grids = {n: rng.dirichlet(np.full(n, 0.4), 4000 * (n - 1) ** 2).T for n in (2, 3, 4)}
counts = dict.fromkeys(("states", "two liquids", "more liquids", "named failures", "wrong"), 0)
for k in range(LIQUIDS):
    n = 2 + k % 3
    pairs = n * (n - 1)
    if k % 2:
        liquid = NRTL(n, np.append(rng.uniform(-2.5, 7, pairs), rng.uniform(0.1, 0.47, pairs // 2)))
    else:
        sizes = {"r": rng.uniform(0.9, 6, n), "q": rng.uniform(1, 5, n)}
        liquid = UNIQUAC(n, np.exp(rng.uniform(-2.5, 1.1, pairs)), sizes)
    z = rng.dirichlet(np.ones(n), FEEDS).T
    state, gibbs = liquid_split(liquid, z), liquid.mixing_gibbs(grids[n])
    for feed in range(FEEDS):
        x = state.x[: state.phases[feed], :, feed].T
        potential = np.log(x) + liquid.ln_gamma(x)
        right = (
            np.ptp(np.exp(potential), axis=1).max() < 1e-8
            and np.abs(x @ state.fraction[: x.shape[1], feed] - z[:, feed]).max() < 1e-10
            and (gibbs - potential[:, 0] @ grids[n]).min() > -1e-7
        )
        counts["states"] += 1
        counts["two liquids"] += x.shape[1] == 2
        counts["more liquids"] += x.shape[1] > 2
        counts["named failures"] += not state.converged[feed]
        counts["wrong"] += bool(state.converged[feed] and not right)
print(counts)
