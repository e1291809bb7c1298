"""The public surface is what `surface.txt` lists, and holds all that the first release had.

After a deliberate addition, write the list again with `python tests/test_surface.py > tests/surface.txt`.
"""

import dataclasses
import inspect
import json
import pickle
import typing
from importlib import import_module
from importlib.resources import files
from pathlib import Path

import cpdagkit as ck
from cpdagkit._cli import COMMANDS, _Commands

HERE = Path(__file__).parent
MODULES = ["", ".spec", ".reference", ".fast", ".verification", ".testing"]


def parameters(name, function):
    for place, given in enumerate(inspect.signature(function).parameters.values()):
        positional = given.kind in (given.POSITIONAL_ONLY, given.POSITIONAL_OR_KEYWORD)
        shown = str(given.replace(annotation=given.empty))
        yield f"{name}({shown})" + (f" at {place}" if positional else "")


def members(name, kind):
    yield from (
        f"{name} is a {base.__name__}" for base in kind.__mro__[1:] if issubclass(base, BaseException)
    )
    if dataclasses.is_dataclass(kind):
        yield from (f"{name}.{field.name} at {i}" for i, field in enumerate(dataclasses.fields(kind)))
    for key, value in inspect.getmembers(kind):
        if inspect.isfunction(value) and (key == "__init__" or not key.startswith("_")):
            yield from parameters(f"{name}.{key}", value)
        elif not key.startswith("_") and not hasattr(Exception, key):
            yield f"{name}.{key}"


def python_names():
    listed = set()
    for module in (import_module(f"cpdagkit{name}") for name in MODULES):
        for key in module.__all__:
            name, value = f"{module.__name__}.{key}", getattr(module, key)
            yield name
            if id(value) not in listed and getattr(value, "__module__", "").startswith("cpdagkit"):
                listed.add(id(value))
                yield from members(name, value) if inspect.isclass(value) else parameters(name, value)


def choices(hint):
    if typing.get_origin(hint) is typing.Literal:
        return typing.get_args(hint)
    return [choice for part in typing.get_args(hint) for choice in choices(part)]


def flags():
    for name, module in COMMANDS.items():
        hints = typing.get_type_hints(getattr(import_module(f"cpdagkit._cli.{module}"), name))
        yield f"$ {name}"
        for option in _Commands().get_command(None, name).params:
            for flag in option.opts + option.secondary_opts:
                yield f"$ {name} {flag}"
                yield from (f"$ {name} {flag} {choice}" for choice in choices(hints.get(option.name)))


def keys(path, schema):
    if isinstance(schema, dict):
        yield from (f"{path}: {key}" for key in schema.get("properties", ()))
        for key, part in schema.items():
            yield from keys(path if key in ("properties", "$defs", "items") else f"{path} {key}", part)


def surface():
    schemas = (file for file in files("cpdagkit.spec.schemas").iterdir() if file.name.endswith(".json"))
    stored = (key for file in schemas for key in keys(file.name, json.loads(file.read_bytes())))
    claims = (f"claim {name}" for name in ck.verification.claim_ids())
    return sorted({*python_names(), *flags(), *stored, *claims})


def test_the_surface_is_the_committed_list():
    assert surface() == (HERE / "surface.txt").read_text(encoding="utf-8").splitlines()


def test_nothing_of_the_first_release_is_gone():
    released = (HERE / "samples" / "surface-1.txt").read_text(encoding="utf-8").splitlines()
    assert sorted(set(released) - set(surface())) == []


def test_pickles_of_the_first_release_load():
    found = pickle.loads((HERE / "samples" / "values-1.pickle").read_bytes())
    assert found["graph"] == ck.parse("a -> b, c -> b")
    assert found["operator"] == ck.MakeV("a", "b", "c")
    assert found["explanation"] == ck.explain(found["graph"], ck.DeleteD("a", "b"))
    assert found["finding"] == ck.find_defect(ck.parse("a -> b"))
    assert isinstance(found["error"], ck.LimitError)
    assert found["state"] == next(ck.sample_states(3, burn_in=0, seed=1))
    assert found["run"].to_json()["steps"] == 200
    assert isinstance(found["run"].statistics["edges"], ck.Estimate)
    assert found["report"].to_json()["classes"] == 11
    assert found["recheck"].passed
    assert "complete" in str(found["audit"])
    assert isinstance(found["draws"], ck.SampleReport)


if __name__ == "__main__":
    print("\n".join(surface()))
