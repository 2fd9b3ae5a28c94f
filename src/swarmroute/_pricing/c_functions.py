"""The address of a caller's C function, from the forms that SciPy's `LowLevelCallable` takes."""

from __future__ import annotations

import ctypes
import re
from _ctypes import CFuncPtr
from typing import Any, NamedTuple

from .._model.errors import InputError

SIGNATURE = "double (const int *, int, int, void *)"
_CTYPES = (ctypes.c_double, ctypes.POINTER(ctypes.c_int), ctypes.c_int, ctypes.c_int)
_NEEDS_GIL = 4  # the flag of a ctypes function that uses Python's C API


class CFunction(NamedTuple):
    address: int
    data: int = 0


def c_function(given: Any) -> CFunction | None:
    """None if it is no C function. SciPy's and Numba's classes are known by their names."""
    if _is_a(given, "scipy", "LowLevelCallable"):
        given = tuple.__getitem__(given, 0)
    elif _is_a(given, "numba", "CFunc"):
        given = given.ctypes
    if _is_a(given, "builtins", "PyCapsule"):
        return _from_capsule(given)
    return _from_ctypes(given) if isinstance(given, CFuncPtr) else None


def _is_a(given: object, package: str, name: str) -> bool:
    classes = ((one.__module__.partition(".")[0], one.__name__) for one in type(given).__mro__)
    return (package, name) in classes


def _from_capsule(capsule: object) -> CFunction:
    """Its name is the signature, and its context the data."""

    def ask(function: str, result: Any, *names: bytes) -> Any:
        prototype = ctypes.PYFUNCTYPE(result, ctypes.py_object, *[ctypes.c_char_p] * len(names))
        return prototype((f"PyCapsule_{function}", ctypes.pythonapi))(capsule, *names)

    name = ask("GetName", ctypes.c_char_p) or b""
    signature = name.decode(errors="replace")
    if re.sub(r"\bconst\b|\s", "", signature) != "double(int*,int,int,void*)":
        raise _refusal(f"must have the signature {SIGNATURE}, not {signature!r}")
    address = ask("GetPointer", ctypes.c_void_p, name)
    return CFunction(address, ask("GetContext", ctypes.c_void_p) or 0)


def _from_ctypes(function: Any) -> CFunction:
    types = (function.restype, *(function.argtypes or ()))
    if types != (*_CTYPES, ctypes.c_void_p):
        result, *arguments = (getattr(one, "__name__", "void") for one in types)
        found = f"{result} ({', '.join(arguments)})"
        raise _refusal(f"must have the signature {SIGNATURE}, not {found!r}")
    if function._flags_ & _NEEDS_GIL:
        raise _refusal("runs without the GIL: use CFUNCTYPE or CDLL, not PYFUNCTYPE or PyDLL")
    address = ctypes.cast(function, ctypes.c_void_p).value
    if not address:
        raise _refusal("is a null pointer")
    return CFunction(address)


def _refusal(cause: str) -> InputError:
    return InputError(f"route_cost {cause}", field="route_cost")
