"""Sharing out work: over this machine's cores, or a Dask cluster."""

import os
import pickle
import secrets
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import chain, islice
from typing import Any, Generic, TypeVar

from .aliases import Progress
from .errors import InputError, StoreError
from .extras import how_to_install
from .memory import tune_process, tuned_for_task
from .packed import trim_mapped

Item = TypeVar("Item")
Shared = TypeVar("Shared")
Submit = Callable[..., Any]  # like Executor.submit

_CONNECT_SECONDS = 10
_WORKER_SECONDS = 60
_MOST_ON_WINDOWS = 61  # processes in a pool
_AHEAD = 2  # items in flight for each process: one at work, and one ready
_TEAMS_REMEMBERED = 3  # by a worker, which on a cluster outlives each command
_SENT_WITH_ITEMS = 1 << 20  # bytes; to send more with each item would cost more than a new pool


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


_unpickled: dict[str, Any] = {}  # in a worker: what each team shares, by the team's name
_unpickling = threading.Lock()


def _shared_of(team: str, pickled: bytes) -> Any:
    with _unpickling:
        if team not in _unpickled:
            for old in list(_unpickled)[: 1 - _TEAMS_REMEMBERED]:
                del _unpickled[old]
            _unpickled[team] = pickle.loads(pickled)
        return _unpickled[team]


def _work(team: str, pickled: bytes, function: Callable[[Any, Any], Item], item: Any) -> Item:
    result = function(_shared_of(team, pickled or _sent_at_start[0]), item)
    trim_mapped(idle=True)
    return result


_sent_at_start: list[bytes] = []  # in a process of a pool, which need not be sent it with each item


def _start_worker(pickled: bytes) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=_follow_parent, daemon=True).start()
    tune_process()
    _sent_at_start.append(pickled)


def _follow_parent() -> None:
    """A worker would otherwise wait for work for ever after its parent was killed."""
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)


@contextmanager
def _pool(processes: int, pickled: bytes) -> Iterator[tuple[Submit, int]]:
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
    from multiprocessing import get_context

    if sys.platform == "win32":
        processes = min(processes, _MOST_ON_WINDOWS)
    pool = ProcessPoolExecutor(processes, get_context("spawn"), initializer=_start_worker, initargs=(pickled,))
    try:
        yield pool.submit, processes
    except BrokenProcessPool:
        advice = 'try again with fewer jobs (a Python script also needs `if __name__ == "__main__":`)'
        raise StoreError(f"a worker process died, perhaps for lack of memory; {advice}") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _task(function: Callable[[Any], Item], item: Any) -> Item:
    with tuned_for_task():
        return function(item)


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
        # All travels inside the task, where Dask takes nothing for a key. Scattered data would die with its worker.
        return client.submit(partial(_task, function, item), key=f"fukugo-{secrets.token_hex(8)}")

    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except DaskTimeoutError:
            raise InputError(f"the cluster has no workers. Start some with: dask worker {scheduler}") from None
        try:
            yield submit, sum(client.nthreads().values())
        except BrokenPipeError:  # the reader of our output has gone, which is not the cluster's fault
            raise
        except (KilledWorker, CancelledError, ImportError, OSError) as error:
            raise StoreError(
                f"the cluster failed ({type(error).__name__}: {error}). Every worker needs this version of fukugo. "
                "Nothing that was stored is harmed; run the command again to finish."
            ) from None


class Team(ExitStack, Generic[Shared]):
    """Workers that each hold a copy of `shared`: `jobs` spawned processes, or those of the cluster at `scheduler`.

    Use it in a `with`. No process is started until there is enough work for one.
    """

    def __init__(self, shared: Shared, jobs: int | None = 1, scheduler: str | None = None) -> None:
        super().__init__()
        self.shared = shared
        self._jobs, self._scheduler = job_count(jobs), scheduler
        self._name = secrets.token_hex(8)
        self._sent = b""  # with each item
        self._workers: tuple[Submit, int] | None = None
        self._lender: Team[Any] | None = None

    def _start(self) -> tuple[Submit, int]:
        pickled = pickle.dumps(self.shared)
        if self._lender and (self._scheduler or len(pickled) <= _SENT_WITH_ITEMS):
            self._sent = pickled
            return self._lender._started()
        if not self._scheduler:
            return self.enter_context(_pool(self._jobs, pickled))
        self._sent = pickled
        return self.enter_context(cluster(self._scheduler))

    def _started(self) -> tuple[Submit, int]:
        self._workers = self._workers or self._start()
        return self._workers

    def sharing(self, other: Item) -> "Team[Item]":
        """Another team, for use while this one is open: of the same workers, unless `other` is large."""
        team = Team(other, self._jobs, self._scheduler)
        team._lender = self
        return team

    def size(self) -> int:
        """How many can work at once."""
        if self._scheduler:
            self._started()
        return self._workers[1] if self._workers else self._jobs

    def map(
        self,
        function: Callable[[Shared, Any], Item],
        items: Iterable[Any],
        progress: Progress | None = None,
        *,
        fewest: int = 4,
    ) -> Iterator[Item]:
        """`function(shared, item)` for each item, in order. Under the `fewest` items, processes would not pay."""
        total = len(items) if isinstance(items, Sized) else 0
        remaining = iter(items)
        first = list(islice(remaining, fewest))
        if self._scheduler or (self._jobs > 1 and len(first) == fewest):
            self._started()
        if self._workers:
            trim_mapped(idle=True)
            submit, width = self._workers
            work = partial(_work, self._name, self._sent, function)
            results = in_order(submit, work, chain(first, remaining), _AHEAD * width)
        else:
            results = (function(self.shared, item) for item in chain(first, remaining))
        for done, result in enumerate(results, 1):
            if progress:
                progress(done, total)
            yield result


def chunks(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    remaining = iter(items)
    while chunk := list(islice(remaining, size)):
        yield chunk


def stage(progress: Progress | None, start: float, end: float) -> Progress | None:
    """Progress within one stage, which takes from `start` to `end` of the whole; both are from 0 to 1."""
    if progress is None:
        return None
    steps = 1000
    return lambda done, total: progress(int(steps * (start + (end - start) * (done / total if total else 0))), steps)
