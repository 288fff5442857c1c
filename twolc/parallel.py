"""Independent jobs on several cores, in forked workers, with the results in the jobs' order.

A forked worker inherits the jobs and all that they read, so only results are pickled. The
calling process is one of the workers. Each takes the number of its next job from a shared pipe,
so that a long job holds up no other.

Forking is the host program's decision, never a library's: a copy of a process inherits locks
that other threads hold, open connections and signal handlers, and threads started from C cannot
even be seen from here. So jobs run one after another, except inside `using_cores`, which the
command line enters.

A worker only ever saves time. If its job raises, or it dies, or the result cannot be pickled,
the caller runs that job itself. So errors never cross a pipe, and each is the one that a plain
loop would have raised, with its own type, source and traceback. For this to be right, a job
must have no effect other than its result.
"""

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import BinaryIO, NamedTuple, NoReturn, TypeVar

from twolc import limits

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_MOST_CORES = 4
"""Unless more are asked for. Each worker needs memory of its own."""
_MOST_BATCHES = 256
"""The queue has one byte for each batch of jobs, so it fits any pipe and is read atomically."""
_ORPHAN_CHECK_SECONDS = 0.2

_cores = ContextVar("cores", default=1)


class Bystander(threading.Thread):
    """A thread that does not stand in the way of forking: it holds no lock that a job needs."""


class _Worker(NamedTuple):
    pid: int
    results: BinaryIO


@contextmanager
def using_cores(count: int | None = None) -> Iterator[None]:
    """Let `results_of` keep this many cores busy: by default those that are there, up to four."""
    token = _cores.set(min(_cores_at_hand(), _MOST_CORES) if count is None else count)
    try:
        yield
    finally:
        _cores.reset(token)


def results_of(
    job: Callable[[_Item], _Result], items: Sequence[_Item], *, patience: float = 0.0
) -> list[_Result]:
    """`[job(item) for item in items]`, on several cores where that is allowed and safe.

    Jobs are begun in order, so the longest are best put first. No worker is started for the
    first `patience` seconds, which spares quick work the cost of forking. A job that itself
    calls `results_of` gets a plain loop while workers are running.
    """
    results: list[_Result] = []
    deadline = time.monotonic() + patience
    for position, item in enumerate(items):
        cores = min(_cores.get(), len(items) - position)
        if cores > 1 and time.monotonic() >= deadline and _may_fork():
            with using_cores(1):
                return results + _shared_out(job, items[position:], cores)
        results.append(job(item))
    return results


def _cores_at_hand() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _may_fork() -> bool:
    others = [each for each in threading.enumerate() if each is not threading.main_thread()]
    return hasattr(os, "fork") and all(isinstance(each, Bystander) for each in others)


def _shared_out(
    job: Callable[[_Item], _Result], items: Sequence[_Item], cores: int
) -> list[_Result]:
    import pickle

    done: dict[int, _Result] = {}
    failures: dict[int, Exception] = {}

    def work(queue: int) -> None:
        """Fill `done` until the queue is empty. A failure empties it, as it would end a loop."""
        for position in _positions(queue, len(items)):
            try:
                done[position] = job(items[position])
            except Exception as problem:
                failures[position] = problem
                os.read(queue, _MOST_BATCHES)
                return

    def work_and_report(queue: int, pipe: BinaryIO) -> None:
        tasks: list[str] = []
        limits.on_progress.set(tasks.append)
        work(queue)
        pickle.dump((done, tasks), pipe, pickle.HIGHEST_PROTOCOL)

    def take_report(worker: _Worker) -> None:
        try:
            results, tasks = pickle.load(worker.results)
        except (EOFError, pickle.UnpicklingError):
            return
        done.update(results)
        if tell := limits.on_progress.get():
            for task in tasks:
                tell(task)

    workers: list[_Worker] = []
    queue = _filled_queue(len(items))
    try:
        with suppress(OSError):  # Out of processes or memory: those that there are do it all.
            for _ in range(cores - 1):
                _start(lambda pipe: work_and_report(queue, pipe), workers)
        work(queue)
        if 0 not in failures:  # Otherwise nothing that a worker may find could matter.
            for worker in workers:
                take_report(worker)
    finally:
        for worker in workers:
            _stop(worker)
        os.close(queue)

    results = []
    for position, item in enumerate(items):
        if position in failures:
            raise failures[position]
        results.append(done[position] if position in done else job(item))
    return results


def _batch_size(jobs: int) -> int:
    return (jobs + _MOST_BATCHES - 1) // _MOST_BATCHES


def _filled_queue(jobs: int) -> int:
    """The reading end of a pipe that holds the number of each batch."""
    batches = len(range(0, jobs, _batch_size(jobs)))
    reading, writing = os.pipe()
    os.write(writing, bytes(range(batches)))
    os.close(writing)
    return reading


def _positions(queue: int, jobs: int) -> Iterator[int]:
    """The jobs that this process gets from the queue."""
    size = _batch_size(jobs)
    while batch := os.read(queue, 1):
        first = ord(batch) * size
        yield from range(first, min(first + size, jobs))


def _start(task: Callable[[BinaryIO], None], workers: list[_Worker]) -> None:
    """Fork a worker that gives `task` a pipe to write to, and add it to `workers`.

    Signals wait meanwhile, so that Ctrl-C can neither lose the worker before it is listed,
    nor send it up through its copy of the caller's code.
    """
    parent = os.getpid()
    blocked = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM})
    try:
        reading, writing = os.pipe()
        results = os.fdopen(reading, "rb")
        with os.fdopen(writing, "wb") as pipe:
            try:
                pid = os.fork()
            except OSError:
                results.close()
                raise
            if pid == 0:
                results.close()
                _be_worker(task, pipe, parent)
            workers.append(_Worker(pid, results))
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, blocked)


def _be_worker(task: Callable[[BinaryIO], None], pipe: BinaryIO, parent: int) -> NoReturn:
    """Run `task` and vanish, without the caller's clean-up code or its unwritten output.

    Ctrl-C stays blocked: the caller gets it too, and stops its workers.
    """

    def leave_if_orphaned(_signal: int, _frame: object) -> None:
        if os.getppid() != parent:
            os._exit(1)

    try:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.signal(signal.SIGALRM, leave_if_orphaned)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGTERM, signal.SIGALRM})
        signal.setitimer(signal.ITIMER_REAL, _ORPHAN_CHECK_SECONDS, _ORPHAN_CHECK_SECONDS)
        task(pipe)
        pipe.flush()
    finally:
        os._exit(0)


def _stop(worker: _Worker) -> None:
    """End a worker, whether or not it has finished, and clear it from the table of processes."""
    worker.results.close()
    with suppress(ProcessLookupError, ChildProcessError):
        os.kill(worker.pid, signal.SIGKILL)
        os.waitpid(worker.pid, 0)
