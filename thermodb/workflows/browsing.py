"""Looking at what is stored."""

from collections.abc import Sequence

from thermodb.table import Table
from thermodb.workflows.workspace import Workspace

_POINT_VIEWS = {
    "lle": "tie_lines",
    "vle": "vle_points",
    "pure": "pure_points",
    "mixture": "mixture_points",
    "sle": "saturation_points",
    "cloud": "saturation_points",
}


def run_sql(space: Workspace, query: str) -> Table:
    """The rows of a query that only reads."""
    with space.store.reading() as session:
        return session.user_query(query)


def list_datasets(space: Workspace, where: str | None = None) -> Table:
    """One row for each selected dataset."""
    query = """
        SELECT dataset, kind, component1, component2, component3, component4, T_K, p_Pa, n_points,
               source
        FROM datasets WHERE dataset IN (SELECT unnest($names::VARCHAR[])) ORDER BY dataset_id"""
    with space.store.reading() as session:
        names = session.select(where) if where else session.column("SELECT dataset FROM datasets")
        return session.table(query, names=names)


def show_dataset(space: Workspace, name: str) -> dict[str, Table]:
    """A dataset's description, its points, and its fits."""
    from thermodb.store import datasets

    with space.store.reading() as session:
        datasets.key_of(session, name)
        about = session.table(
            """SELECT dataset, kind, system, T_K, p_Pa, n_points, carrier, solute, solvent, solid,
                      splits, basis, data_origin, citation, doi, collection, file, note
               FROM datasets WHERE dataset = $name""",
            name=name,
        )
        view = _POINT_VIEWS[about.column("kind")[0]]
        points = session.table(
            f"SELECT COLUMNS(lambda c: c NOT IN ('dataset', 'kind')) FROM {view} WHERE dataset = $name",
            name=name,
        )
        fits = session.table(
            """SELECT fit_id, model, origin, u.deviation, valid, stale, verdict
               FROM fits JOIN fit_datasets u USING (fit_id) WHERE u.dataset = $name ORDER BY fit_id""",
            name=name,
        )
    return {"about": about, "points": points.without_empty_columns(), "fits": fits}


def remove_datasets(space: Workspace, names: Sequence[str]) -> Table:
    """Take datasets, and the fits that rest on them alone, out of every view."""
    from thermodb.store import datasets

    with space.store.reading() as session:
        for name in names:
            datasets.key_of(session, name)
    with space.store.writing() as session:
        datasets.remove(session, names)
    return Table.of({"dataset": name, "status": "removed"} for name in names)
