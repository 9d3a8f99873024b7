"""List the public surface of the `calcs` on the path: `python surface.py > COMMIT.json`.

A name is public if its module exports it. Each entry maps a dotted name to its parameters, written
as in a signature without annotations, or to None for a value, a field or a property.
"""

import argparse
import dataclasses
import importlib
import inspect
import json
import pkgutil


def modules():
    import calcs

    found = [module.name for module in pkgutil.walk_packages(calcs.__path__, "calcs.")]
    return ["calcs", *(name for name in found if "._" not in name)]


def parameters(function):
    """Each parameter as [name, kind, default]; the default is None where there is none."""
    listed = []
    for p in inspect.signature(function).parameters.values():
        if not p.name.startswith("_"):
            listed.append([p.name, p.kind.name, None if p.default is p.empty else repr(p.default)])
    return listed


def members(cls):
    """Fields, properties and methods, without those that Python's own base classes bring."""
    names = {f.name for f in dataclasses.fields(cls)} if dataclasses.is_dataclass(cls) else set()
    for base in cls.__mro__:
        if base.__module__.startswith("calcs"):
            names.update(vars(base))
    return sorted(name for name in names if not name.startswith("_"))


def names():
    found = {}
    for path in modules():
        module = importlib.import_module(path)
        found[path] = None
        for name in getattr(module, "__all__", ()):
            item = getattr(module, name)
            has_signature = inspect.isfunction(item) or dataclasses.is_dataclass(item)
            found[f"{path}.{name}"] = parameters(item) if has_signature else None
            for member in members(item) if inspect.isclass(item) else ():
                value = getattr(item, member, None)
                is_method = inspect.isfunction(value) or inspect.ismethod(value)
                found[f"{path}.{name}.{member}"] = parameters(value) if is_method else None
    return found


def flags():
    """For each flag of each command: whether it takes a value, and whether it is required."""
    from calcs._cli import parser

    (commands,) = (a for a in parser()._actions if isinstance(a, argparse._SubParsersAction))
    found = {}
    for command, own in {"": parser(), **commands.choices}.items():
        for action in own._actions:
            for flag in action.option_strings:
                found[f"{command} {flag}".strip()] = [action.nargs != 0, action.required]
    return found


if __name__ == "__main__":
    entries = {"names": names(), "flags": flags()}
    parts = [
        f'"{part}": {{\n'
        + ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in items.items())
        + "\n}"
        for part, items in entries.items()
    ]
    print("{\n" + ",\n".join(parts) + "\n}")
