"""Work that the tests would repeat to no purpose, done once."""

import shutil
from contextlib import contextmanager

import pytest

from thermodb.rendering import drawing
from thermodb.store import Store, schema


@contextmanager
def empty_database_built_once(folder):
    """Building the schema anew for every test would take a quarter of the time."""
    build, empty, scripts = schema.build, folder / "empty.duckdb", schema.scripts()
    build(empty)

    def copy_or_build(target, *migration):
        if migration or schema.scripts() != scripts:
            return build(target, *migration)
        return shutil.copyfile(empty, target)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(schema, "build", copy_or_build)
        yield


@contextmanager
def engine_kept_between_reads():
    """An idle connection spares each read the start of DuckDB. It holds a lock until a write."""
    connect, idle = Store._connect, {}

    def release():
        while idle:
            idle.popitem()[1].close()

    def connect_and_keep(store, read_only):
        path = store.path.absolute()
        if not read_only:
            release()
        elif path not in idle:
            idle[path] = connect(store, read_only)
        return connect(store, read_only)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Store, "_connect", connect_and_keep)
        try:
            yield
        finally:
            release()


@contextmanager
def like_panels_drawn_once():
    """Panels with the same axes, options and styles of series get the image of the first."""
    draw, images = drawing.draw, {}

    def draw_or_repeat(job):
        panel, *size_and_format = job
        styles = sorted({series.style for series in panel.series})
        key = repr([panel.axes, sorted(panel.options), styles, size_and_format])
        if key not in images:
            images[key] = draw(job)
        return images[key]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(drawing, "draw", draw_or_repeat)
        yield
