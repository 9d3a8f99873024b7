"""Worked steps: one module for each family of methods, each with a table `METHODS`."""

import importlib
import operator
from typing import Any

import numpy as np

import calcs
from calcs.display._document import At
from calcs.display._sheet import Sheet, Units
from calcs.display._worked._method import Method, Pick

# The modules here that serve each solver. They load on demand, as the solvers do.
_FAMILIES = {
    "membrane": ("nets", "cases"),
    "slab": ("nets", "cases"),
    "kemp": ("cases",),
    "slip_free": ("slip_free",),
    "frictional": ("frictional",),
    "cracks": ("cracks",),
    "shell": ("shell",),
}


def method_of(result: Any) -> Method:
    package, _, inner = type(result).__module__.partition(".")
    for name in _FAMILIES.get(inner.partition(".")[0], ()) if package == "calcs" else ():
        for path, method in importlib.import_module(f"{__name__}.{name}").METHODS.items():
            if isinstance(result, operator.attrgetter(path)(calcs)):
                return method.adapt(method, result) if method.adapt else method
    raise TypeError(
        f"result must be a design, optimum, check or crack from calcs, but is a "
        f"{type(result).__qualname__}, which has no worked steps"
    )


def units_of(given: Any, fixed: Units | None) -> Units | None:
    """The names of force and length in text such as "N, mm". A method may have `fixed` ones."""
    if given is None:
        return fixed
    parts = [part.strip() for part in given.split(",")] if isinstance(given, str) else []
    if len(parts) != 2 or not all(parts):
        raise ValueError(f'units must name a force and a length, as "N, mm", but is {given!r}')
    if fixed and tuple(parts) != fixed:
        raise ValueError(f'units of this result are "{", ".join(fixed)}", not {given!r}')
    return parts[0], parts[1]


def _index(demand: Any, at: At) -> tuple[int, ...]:
    if not demand.size:
        raise ValueError("result holds no points")
    if at is None:
        # Points that tie to round-off, as by symmetry, give way to the first of them.
        ranked = np.where(np.isnan(demand), np.inf, demand)
        first = np.isclose(ranked, ranked.max(), rtol=1e-7, atol=0).argmax()
        return tuple(int(i) for i in np.unravel_index(first, demand.shape))
    try:
        given: tuple[Any, ...] = at if isinstance(at, tuple) else (at,)
        return tuple(range(n)[operator.index(i)] for i, n in zip(given, demand.shape, strict=True))
    except (IndexError, TypeError, ValueError):
        cause = f"at must be the index of one point in the shape {demand.shape}, but is {at!r}"
        raise ValueError(cause) from None


def failures(result: Any, method: Method) -> dict[str, list[str]]:
    """The indices of the points whose status is not ok, by cause."""
    status = np.broadcast_to(getattr(result, "status", "ok"), np.shape(method.demand(result)))
    found: dict[str, list[str]] = {}
    for index in np.argwhere(~np.char.startswith(status.astype(str), "ok")):
        cause = str(status[tuple(index)]).partition(" on the plane")[0]
        found.setdefault(cause, []).append(", ".join(map(str, index)))
    return found


def work(s: Sheet, result: Any, method: Method, at: At, case: Any) -> None:
    """The steps of one point of a method's result."""
    demand = np.asarray(method.demand(result))
    if case is not None and not (method.by_case and isinstance(case, int | np.integer)):
        rule = "the index of a load case" if method.by_case else "left out for this result"
        raise ValueError(f"case must be {rule}, but is {case!r}")
    pick = Pick(demand.shape, _index(demand, at), None if case is None else int(case))
    if demand.size > 1:
        why = "no safe result" if np.isnan(pick(demand)) else method.measure
        place = f"This is the point at index {', '.join(map(str, pick.index))} of {demand.size:,}"
        s.say(place + (f": the first with {why}." if at is None else "."))
        if failed := sum(map(len, failures(result, method).values())):
            s.warn(
                f"{failed:,} of the {demand.size:,} points {'fails' if failed == 1 else 'fail'}."
            )
    if not s.units:
        s.say("The units are those of the input.")
    status = str(pick(getattr(result, "status", "ok")))
    if not status.startswith("ok"):
        s.warn(f"{'No safe result' if np.isnan(pick(demand)) else 'Not satisfied'}: {status}.")
    method.work(s, result, pick)
