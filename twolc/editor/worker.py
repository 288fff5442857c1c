"""A process that holds a workbench for the server.

The kernel keeps Python's lock while it works, and cannot be told to stop. In a process of its own
it holds nothing up, and is simply killed when the text changes. Calls and their answers go
through its standard streams, each as its length and then a pickle.
"""

import asyncio
import os
import pickle
import queue
import struct
import sys
import threading
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO, Concatenate, ParamSpec, TypeVar, cast

from twolc.inspection.navigation.files import Role
from twolc.inspection.navigation.workbench import Workbench

_P = ParamSpec("_P")
_T = TypeVar("_T")

_LENGTH = struct.Struct("<Q")


class WorkerError(Exception):
    """The process has ended, or the call has met a fault in twolc itself."""


class Worker:
    """The process starts with the first call. Calls take turns."""

    def __init__(self, home: Path, role: Role, unsaved: Mapping[Path, str]) -> None:
        self._home = home
        self._opening = _framed((home, role, dict(unsaved)))
        self._process: asyncio.subprocess.Process | None = None
        self._turn = asyncio.Lock()
        self.is_stopped = False

    async def call(
        self, function: Callable[Concatenate[Workbench, _P], _T], *args: _P.args, **kw: _P.kwargs
    ) -> _T:
        """A call that is cancelled stops the worker, whose answer nobody would read."""
        async with self._turn:
            try:
                answer = await self._exchange(_framed((function, args, kw)))
            except (OSError, asyncio.IncompleteReadError) as problem:
                self.stop()
                raise WorkerError(f"the process that compiles has ended: {problem}") from None
            except asyncio.CancelledError:
                self.stop()
                raise
        result, fault = pickle.loads(answer)
        if fault:
            raise WorkerError(fault)
        return cast("_T", result)

    def stop(self) -> None:
        self.is_stopped = True
        if self._process and self._process.returncode is None:
            with suppress(ProcessLookupError):
                self._process.kill()

    async def _exchange(self, request: bytes) -> bytes:
        if self._process is None and not self.is_stopped:
            self._process = await self._started()
            request = self._opening + request
        if self._process is None or self.is_stopped:
            raise BrokenPipeError("it was stopped")
        requests, answers = self._process.stdin, self._process.stdout
        assert requests
        assert answers
        requests.write(request)
        await requests.drain()
        (length,) = _LENGTH.unpack(await answers.readexactly(_LENGTH.size))
        return await answers.readexactly(length)

    async def _started(self) -> asyncio.subprocess.Process:
        """In the project's folder, so that it shares cached parts with commands run there.

        With -P, no Python file in that folder can take the place of a module.
        """
        modules = os.pathsep.join(str(Path(folder).absolute()) for folder in sys.path)
        return await asyncio.create_subprocess_exec(
            sys.executable, "-P", "-m", __name__,
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            cwd=next(folder for folder in self._home.parents if folder.is_dir()),
            env={**os.environ, "PYTHONPATH": modules},
        )  # fmt: skip


def _framed(message: object) -> bytes:
    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return _LENGTH.pack(len(data)) + data


def _listen(requests: BinaryIO, waiting: "queue.SimpleQueue[bytes]") -> None:
    """In a thread, so that the process ends with the server even in the midst of a long call."""
    while len(header := requests.read(_LENGTH.size)) == _LENGTH.size:
        waiting.put(requests.read(_LENGTH.unpack(header)[0]))
    os._exit(0)


def _serve_calls() -> None:
    waiting: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(sys.stdin.buffer, waiting), daemon=True).start()
    bench = Workbench(*pickle.loads(waiting.get()))
    while True:
        function, args, keywords = pickle.loads(waiting.get())
        try:
            answer = _framed((function(bench, *args, **keywords), ""))
        except Exception:
            answer = _framed((None, traceback.format_exc()))
        sys.stdout.buffer.write(answer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve_calls()
