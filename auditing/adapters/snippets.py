"""A few lines that reproduce a failure in a library's own API. They are cut from the adapter that saw it."""

import ast
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any


def snippet(adapter: Path, method: str, params: Mapping[str, Any]) -> str:
    module = ast.parse(adapter.read_text(encoding="utf-8"))
    functions = {node.name: node for node in module.body if isinstance(node, ast.FunctionDef)}
    *steps, last = functions[method].body
    assert isinstance(last, ast.Return)
    assert last.value is not None
    shown = last.value.elts if isinstance(last.value, ast.Tuple) else [last.value]
    printed = [part for part in shown if not isinstance(part, ast.List)]
    body = [*steps, ast.Expr(ast.Call(ast.Name("print"), printed, []))]
    helpers = [_untyped(function) for name, function in functions.items() if name in _names(body)]
    used = _names([*body, *helpers])
    imports = [line for node in module.body if (line := _import(node, used))]
    values = [f"{name} = {value!r}" for name, value in _arguments(params).items() if name in used]
    return "\n".join([*imports, *map(ast.unparse, helpers), *values, *map(ast.unparse, body)])


def _arguments(params: Mapping[str, Any]) -> dict[str, Any]:
    """What the adapter hands its functions."""
    index = {name: i for i, name in enumerate(params["graph"]["vertices"])}
    arguments: dict[str, Any] = {"n": len(index)}
    for key, prefix in (("graph", ""), ("other", "other_")):
        for kind, name in (("directed", "arrows"), ("undirected", "lines")) if key in params else ():
            arguments[prefix + name] = [(index[a], index[b]) for a, b in params[key][kind]]
    return arguments


def _names(nodes: list[ast.stmt]) -> set[str]:
    return {inner.id for node in nodes for inner in ast.walk(node) if isinstance(inner, ast.Name)}


def _untyped(function: ast.FunctionDef) -> ast.FunctionDef:
    function.returns = None
    for argument in function.args.args:
        argument.annotation = None
    return function


def _import(node: ast.stmt, used: set[str]) -> str | None:
    """The part of an import of the library that is needed."""
    if not isinstance(node, ast.Import | ast.ImportFrom):
        return None
    source = node.module or "" if isinstance(node, ast.ImportFrom) else node.names[0].name
    node.names = [alias for alias in node.names if (alias.asname or alias.name) in used]
    return (
        ast.unparse(node) if node.names and source.partition(".")[0] not in sys.stdlib_module_names else None
    )
