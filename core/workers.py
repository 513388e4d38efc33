"""Sharing out work: over this machine's cores, or a Dask cluster."""

import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from .errors import InputError, StoreError
from .extras import how_to_install

Item = TypeVar("Item")
Submit = Callable[..., Any]  # like Executor.submit

_CONNECT_SECONDS = 10
_WORKER_SECONDS = 60
_MOST_ON_WINDOWS = 61  # processes in a pool
_AHEAD = 2  # items in flight for each process: one at work, and one ready


def job_count(jobs: int | None) -> int:
    """The number of workers: as asked, or one for each core that this process may use."""
    if jobs is not None:
        if jobs < 1:
            raise InputError("jobs must be 1 or more")
        return jobs
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_order(submit: Submit, function: Callable[..., Item], items: Iterable[Any], ahead: int) -> Iterator[Item]:
    """Results in the order of the items, with a bounded number in flight."""
    pending: deque[Any] = deque()
    for item in items:
        pending.append(submit(function, item))
        if len(pending) > ahead:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


def _start_worker(setup: Callable[..., None] | None, arguments: tuple[Any, ...]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=_follow_parent, daemon=True).start()
    if setup:
        setup(*arguments)


def _follow_parent() -> None:
    """A worker would otherwise wait for work for ever after its parent was killed."""
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)


@contextmanager
def process_pool(
    processes: int, setup: Callable[..., None] | None = None, *arguments: Any
) -> Iterator[Callable[..., Iterator[Any]]]:
    """Like `map`, over spawned processes that each call `setup` first. One process means this one, with no setup."""
    if processes == 1:
        yield map
        return
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
    from multiprocessing import get_context

    if sys.platform == "win32":
        processes = min(processes, _MOST_ON_WINDOWS)
    pool = ProcessPoolExecutor(processes, get_context("spawn"), initializer=_start_worker, initargs=(setup, arguments))
    try:
        yield partial(in_order, pool.submit, ahead=_AHEAD * processes)
    except BrokenProcessPool:
        raise StoreError("a worker process died, perhaps for lack of memory; try again with fewer jobs") from None
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def cluster(scheduler: str) -> Iterator[tuple[Submit, int]]:
    """A way to submit work to the cluster, and its number of threads."""
    try:
        from distributed import Client, KilledWorker
        from distributed import TimeoutError as DaskTimeoutError  # not the built-in one before Python 3.11
    except ImportError:
        raise InputError(f"--scheduler {how_to_install('dask[distributed]', 'cluster')}") from None
    from concurrent.futures import CancelledError

    try:
        client: Any = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {scheduler}: {error}") from None

    def submit(function: Callable[..., Any], item: Any) -> Any:
        # The batch travels inside its task. Scattered data would die with the worker that held it.
        return client.submit(function, item, pure=False)

    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except DaskTimeoutError:
            raise InputError(f"the cluster has no workers. Start some with: dask worker {scheduler}") from None
        try:
            yield submit, sum(client.nthreads().values())
        except (KilledWorker, CancelledError, ImportError, OSError) as error:
            raise StoreError(
                f"the cluster failed ({type(error).__name__}: {error}). Every worker needs this version of fukugo. "
                "The index is whole; run the command again to finish."
            ) from None
