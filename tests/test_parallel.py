"""Jobs in forked workers give what a plain loop gives, and leave no process behind."""

import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from twolc import limits
from twolc.parallel import Bystander, results_of, using_cores

pytestmark = [
    pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork"),
    pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning"),
]


@pytest.fixture(autouse=True)
def no_threads_of_the_test_runner(monkeypatch):
    earlier = set(threading.enumerate())
    everyone = threading.enumerate
    monkeypatch.setattr(threading, "enumerate", lambda: [t for t in everyone() if t not in earlier])


def wait_for(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def on_two_cores(job, folder):
    """`job` for 0 and 1, each in a process of its own: neither begins before both are taken."""

    def meet(item):
        (folder / str(item)).touch()
        wait_for((folder / str(1 - item)).exists)
        return job(item)

    with using_cores(2):
        return results_of(meet, [0, 1])


@contextmanager
def running(kind):
    done = threading.Event()
    thread = kind(target=done.wait)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


@pytest.fixture
def no_fork(monkeypatch):
    monkeypatch.setattr(os, "fork", lambda: pytest.fail("forked"))


@pytest.mark.parametrize("count", [0, 1, 2, 256, 257, 1000])
def test_results_come_in_order(count):
    with using_cores(3):
        assert results_of(lambda n: n * n, range(count)) == [n * n for n in range(count)]


def test_workers_share_the_jobs_and_are_gone_afterwards(tmp_path):
    (worker,) = set(on_two_cores(lambda _: os.getpid(), tmp_path)) - {os.getpid()}
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)


def test_a_result_may_be_larger_than_a_pipe(tmp_path):
    assert on_two_cores(lambda _: [bytes(1 << 20)], tmp_path) == [[bytes(1 << 20)]] * 2


def test_nothing_forks_unasked(no_fork):
    assert results_of(str, [1, 2]) == ["1", "2"]


def test_nothing_forks_for_quick_work(no_fork):
    with using_cores(2):
        assert results_of(str, [1, 2], patience=60) == ["1", "2"]


def test_nothing_forks_beside_a_thread(no_fork):
    with running(threading.Thread), using_cores(2):
        assert results_of(str, [1, 2]) == ["1", "2"]


def test_a_bystander_is_no_hindrance(tmp_path):
    with running(Bystander):
        assert len(set(on_two_cores(lambda _: os.getpid(), tmp_path))) == 2


def test_workers_start_no_workers(tmp_path):
    def nested(_):
        os_fork, os.fork = os.fork, None
        try:
            return os.getpid(), results_of(str, [1, 2])
        finally:
            os.fork = os_fork

    assert len({pid for pid, _ in on_two_cores(nested, tmp_path)}) == 2


def test_the_caller_does_it_all_where_forking_fails(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    with using_cores(2):
        assert results_of(str, [1, 2]) == ["1", "2"]


def test_limits_hold_in_workers(tmp_path):
    with limits.limited(rule_states=7):
        assert on_two_cores(lambda _: limits.current().rule_states, tmp_path) == [7, 7]


def test_the_listener_hears_of_every_task(tmp_path):
    def job(item):
        with limits.working_on(f"task {item}"):
            pass

    heard = []
    token = limits.on_progress.set(heard.append)
    try:
        on_two_cores(job, tmp_path)
    finally:
        limits.on_progress.reset(token)
    assert sorted(heard) == ["task 0", "task 1"]


@pytest.mark.parametrize("failing", [{0}, {1}, {0, 1}])
def test_the_first_error_is_raised_as_it_was(tmp_path, failing):
    def job(item):
        if item in failing:
            raise limits.TooLarge(["rule_states", "build_states"][item])

    with pytest.raises(limits.TooLarge) as raised:
        on_two_cores(job, tmp_path)
    assert raised.value.limit == ["rule_states", "build_states"][min(failing)]


def test_the_job_of_a_dead_worker_is_done_again(tmp_path):
    caller = os.getpid()

    def job(item):
        if os.getpid() != caller:
            os.kill(os.getpid(), signal.SIGKILL)
        return item

    assert on_two_cores(job, tmp_path) == [0, 1]


def test_a_result_that_cannot_be_pickled_is_made_again(tmp_path):
    assert [each() for each in on_two_cores(lambda n: lambda: n, tmp_path)] == [0, 1]


ENDLESS = """
import os, signal, time
from twolc.parallel import results_of, using_cores

def job(_):
    os.write(1, b"begun\\n")
    time.sleep(100)

signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    with using_cores(2):
        results_of(job, [0, 1])
except KeyboardInterrupt:
    print("interrupted")
"""


@pytest.mark.parametrize(("name", "said"), [("SIGINT", b"interrupted\n"), ("SIGKILL", b"")])
def test_no_worker_outlives_its_caller(name, said):
    root = Path(__file__).parent.parent
    command = [sys.executable, "-c", ENDLESS]
    with subprocess.Popen(command, cwd=root, stdout=subprocess.PIPE, bufsize=0) as caller:
        assert [caller.stdout.readline(), caller.stdout.readline()] == [b"begun\n"] * 2
        caller.send_signal(getattr(signal, name))
        # The output ends only when the worker, which shares it, has ended too.
        assert caller.communicate(timeout=30)[0] == said
