"""What the views derive from the properties of binary mixtures, for fits to use."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from thermodb.records import Dataset
from thermodb.store.session import Session

_QUERY = """
    SELECT dataset, point, VE, delta_nD, delta_eta, dGE_act, u_VE, u_delta_nD, u_delta_eta, u_dGE_act,
           V1_pure, V2_pure, etaV1_pure, etaV2_pure
    FROM stored.excess_properties JOIN stored.current_datasets USING (dataset_id)
    JOIN (
        SELECT dataset_id, point,
               max(M / rho) FILTER (position = 1) AS V1_pure, max(M / rho) FILTER (position = 2) AS V2_pure,
               max(eta * M / rho) FILTER (position = 1) AS etaV1_pure,
               max(eta * M / rho) FILTER (position = 2) AS etaV2_pure
        FROM stored.mixture_components GROUP BY ALL
    ) USING (dataset_id, point)
    WHERE dataset IN (SELECT unnest($names::VARCHAR[]))"""


def with_derived(session: Session, datasets: Sequence[Dataset]) -> list[Dataset]:
    """The datasets, those of mixtures with their excess and pure values in SI."""
    mixtures = {dataset.name: dataset for dataset in datasets if dataset.kind == "mixture"}
    if not mixtures:
        return list(datasets)
    table = session.table(_QUERY, names=list(mixtures))
    columns = table.columns[2:]
    values = {name: np.full((len(d.points), len(columns)), np.nan) for name, d in mixtures.items()}
    for name, point, *row in table.rows:
        values[name][np.searchsorted(mixtures[name].points, point)] = np.array(row, dtype=float)
    return [
        replace(d, derived=dict(zip(columns, values[d.name].T, strict=True)))
        if d.name in values
        else d
        for d in datasets
    ]
