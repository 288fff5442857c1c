"""What the kernel's Cython names mean when it runs interpreted: types are Python's own, and
declarations change nothing.

Cython has such a module too, but it comes with 17 MB of compiler. The kernel's source must say
`import cython` for Cython to compile it, so setup.py points that line here in the copies that it
installs. mypy reads these definitions through typings/cython.pyi.
"""

import builtins
from array import array
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

_T = TypeVar("_T")

compiled: bool = False

int: TypeAlias = builtins.int
uint: TypeAlias = builtins.int
longlong: TypeAlias = builtins.int
ulonglong: TypeAlias = builtins.int
size_t: TypeAlias = builtins.int
Py_ssize_t: TypeAlias = builtins.int
bint: TypeAlias = bool | builtins.int
double: TypeAlias = float
Py_UCS4: TypeAlias = str
p_int: TypeAlias = "array[builtins.int]"


def cast(kind: type[_T], value: Any) -> _T:
    """Convert a number as C would. Any other value already is of its kind."""
    converted: _T = kind(value) if kind in (int, double) else value  # type: ignore[call-arg]
    return converted


def declare(kind: type[_T], value: Any = 0, *, visibility: str = "private") -> _T:
    return cast(kind, value)


def _unchanged(definition: _T) -> _T:
    return definition


ccall = cclass = cfunc = final = inline = _unchanged


def exceptval(value: builtins.int = 0, *, check: bool) -> Callable[[_T], _T]:
    return _unchanged
