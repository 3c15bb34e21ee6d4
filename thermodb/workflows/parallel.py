"""Running independent jobs on several cores, with results in the order of the jobs."""

import os
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from functools import partial
from typing import Any, TypeVar

from thermodb.errors import ThermodbError, UsageError
from thermodb.store import Session
from thermodb.workflows.workspace import Workspace

Job = TypeVar("Job")
Result = TypeVar("Result")

# The arrays are small: more threads for linear algebra only fight over the cores.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_SAVE_EVERY = 10.0  # seconds: the most work that being killed can lose
_AHEAD = 16  # jobs queued for each worker, to bound the memory


def workers_for(jobs: Sequence[object], asked: int | None, worthwhile: int) -> int | None:
    """One process for fewer quick jobs than pay for starting another."""
    return 1 if asked is None and len(jobs) < worthwhile else asked


def compute_and_store(
    space: Workspace,
    work: Callable[[Any], Result],
    save: Callable[[Session, list[Result]], None],
    jobs: Sequence[Any],
    label: str,
    workers: int | None,
) -> list[ThermodbError]:
    """Run jobs that have a `label`, storing the results as they come. Returns the failures."""
    failures: list[ThermodbError] = []
    waiting: list[Result] = []
    saved = time.monotonic()

    def store() -> None:
        if waiting:
            with space.store.writing() as session:
                save(session, waiting)
            waiting.clear()

    try:
        results = space.feedback.track(run_all(work, jobs, workers), label, len(jobs))
        for result, job in zip(results, jobs, strict=True):
            if isinstance(result, ThermodbError):
                failures.append(result.at(job.label))
            else:
                waiting.append(result)
            if time.monotonic() - saved > _SAVE_EVERY:
                store()
                saved = time.monotonic()
    except KeyboardInterrupt:
        store()
        raise
    store()
    return failures


def run_all(
    work: Callable[[Job], Result], jobs: Sequence[Job], workers: int | None
) -> Iterator[Result | ThermodbError]:
    """The result of each job, or the error that it ended with."""
    import loky
    from threadpoolctl import threadpool_limits

    if workers is not None and workers < 1:
        raise UsageError(f"--jobs {workers} is not positive", "Leave it out to use every core.")
    workers = min(workers or loky.cpu_count(), len(jobs) // 2)
    guarded = partial(_guarded, work)
    if workers <= 1:
        with threadpool_limits(1):
            yield from map(guarded, jobs)
        return
    pool = loky.ProcessPoolExecutor(workers, env=_ONE_THREAD)
    pending: deque[Future[Result | ThermodbError]] = deque()
    try:
        for job in jobs:
            pending.append(pool.submit(guarded, job))
            if len(pending) > _AHEAD * workers:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(wait=True, kill_workers=bool(pending))


def _guarded(work: Callable[[Job], Result], job: Job) -> Result | ThermodbError:
    """One failing job must not stop the batch."""
    try:
        return work(job)
    except ThermodbError as error:
        return error
    except Exception as error:
        if os.environ.get("THERMODB_DEBUG"):
            raise
        remedy = "This is a fault of thermodb: please report it, with the data."
        return ThermodbError(f"{type(error).__name__}: {error}", remedy)
