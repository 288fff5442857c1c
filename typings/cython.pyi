"""What mypy should make of the Cython names that the kernel uses."""

import builtins
from array import array
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

_T = TypeVar("_T")

int: TypeAlias = builtins.int
uint: TypeAlias = builtins.int
longlong: TypeAlias = builtins.int
ulonglong: TypeAlias = builtins.int
size_t: TypeAlias = builtins.int
bint: TypeAlias = builtins.bool | builtins.int
double: TypeAlias = builtins.float
Py_ssize_t: TypeAlias = builtins.int
Py_UCS4: TypeAlias = builtins.str
p_int: TypeAlias = array[builtins.int]

compiled: builtins.bool

def cast(kind: type[_T], value: Any) -> _T: ...
def declare(kind: type[_T], value: _T = ..., *, visibility: str = ...) -> _T: ...
def cclass(definition: _T) -> _T: ...
def cfunc(definition: _T) -> _T: ...
def ccall(definition: _T) -> _T: ...
def final(definition: _T) -> _T: ...
def inline(definition: _T) -> _T: ...
def exceptval(value: builtins.int = ..., *, check: builtins.bool) -> Callable[[_T], _T]: ...
