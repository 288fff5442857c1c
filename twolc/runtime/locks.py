"""Locks that a forked process can go on using.

A child has only the thread that forked. A lock that another thread held would stay held for
ever, and what it guards might be half changed. So a fork waits its turn for each of these locks,
and both processes then release them.
"""

import os
import threading
from weakref import WeakSet

_locks: "WeakSet[threading.RLock]" = WeakSet()
_registering = threading.RLock()
_held_for_fork: "list[threading.RLock]" = []


def fork_safe_lock() -> "threading.RLock":
    """A re-entrant lock. A thread that holds one must not make or wait for another."""
    lock = threading.RLock()
    with _registering:
        _locks.add(lock)
    return lock


def _take_all() -> None:
    _registering.acquire()
    _held_for_fork.append(_registering)
    for lock in list(_locks):
        lock.acquire()
        _held_for_fork.append(lock)


def _release_all() -> None:
    held = _held_for_fork[::-1]
    _held_for_fork.clear()  # before another thread can begin a fork of its own
    for lock in held:
        lock.release()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_take_all, after_in_parent=_release_all, after_in_child=_release_all)
