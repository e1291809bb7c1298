"""A few lines that reproduce a failure in a library's own API. They are cut from the adapter that saw it."""

import ast
import re
from collections.abc import Mapping
from typing import Any

from cpdagkit.auditing.adapters import Library
from cpdagkit.auditing.adapters.protocol_loop import arguments, to_matrix

_R_FUNCTION = re.compile(r"^(\w+) <- function\((.*?)\) \{\n(.*?)^\}$", re.MULTILINE | re.DOTALL)


def snippet(library: Library, function: str, params: Mapping[str, Any]) -> str:
    loop, adapter = (path.read_text(encoding="utf-8") for path in (library.loop, library.adapter))
    if library.language == "R":
        return _in_r(library.module, loop + adapter, function, arguments(params))
    return _in_python(loop, adapter, function, arguments(params))


def _in_python(loop: str, adapter: str, name: str, values: Mapping[str, Any]) -> str:
    helpers = [node for node in ast.parse(loop).body if isinstance(node, ast.FunctionDef)]
    statements = [_bare(node) for node in (*ast.parse(adapter).body[1:], *helpers)]
    [function] = [node for node in statements if isinstance(node, ast.FunctionDef) and node.name == name]
    *steps, last = function.body
    assert isinstance(last, ast.Return)
    assert last.value is not None
    shown = last.value.elts if isinstance(last.value, ast.Tuple) else [last.value]
    printed = [part for part in shown if not isinstance(part, ast.List)]
    body = [*steps, ast.Expr(ast.Call(ast.Name("print", ast.Load()), printed, []))]
    # What an adapter does first, such as starting Java, is always needed.
    kept: list[ast.stmt] = [node for node in statements if isinstance(node, ast.Expr | ast.With)]
    used = _reads([*body, *kept])
    while more := [node for node in statements if node not in kept and _defines(node) & used]:
        kept += more
        used |= _reads(more)
    preamble = [_narrowed(node, used) for node in statements if node in kept]
    taken = [argument.arg for argument in function.args.args if argument.arg in _reads(body)]
    given = [f"{key} = {values[key]!r}" for key in taken]
    return "\n".join([*map(ast.unparse, preamble), *given, *map(ast.unparse, body)])


def _reads(nodes: list[ast.stmt]) -> set[str]:
    """The names that these statements use, and do not bind themselves."""
    inner = [part for node in nodes for part in ast.walk(node)]
    names = [part for part in inner if isinstance(part, ast.Name)]
    return {name.id for name in names} - {name.id for name in names if isinstance(name.ctx, ast.Store)}


def _defines(node: ast.stmt) -> set[str]:
    if isinstance(node, ast.FunctionDef):
        return {node.name}
    if isinstance(node, ast.Assign):
        return {part.id for part in ast.walk(node.targets[0]) if isinstance(part, ast.Name)}
    if isinstance(node, ast.Import) or (isinstance(node, ast.ImportFrom) and node.module != "protocol_loop"):
        return {alias.asname or alias.name for alias in node.names}
    return set()


def _bare(node: ast.stmt) -> ast.stmt:
    """Without annotations or docstrings."""

    class Strip(ast.NodeTransformer):
        def visit_FunctionDef(self, function: ast.FunctionDef) -> ast.AST:
            function.returns = None
            if ast.get_docstring(function):
                del function.body[0]
            return self.generic_visit(function)

        def visit_arg(self, argument: ast.arg) -> ast.AST:
            return ast.arg(argument.arg)

        def visit_AnnAssign(self, step: ast.AnnAssign) -> ast.AST:
            assert step.value is not None
            return ast.copy_location(ast.Assign([step.target], step.value), step)

    Strip().visit(node)
    return node


def _narrowed(node: ast.stmt, used: set[str]) -> ast.stmt:
    if isinstance(node, ast.Import | ast.ImportFrom):
        node.names = [alias for alias in node.names if (alias.asname or alias.name) in used]
    return node


def _in_r(package: str, source: str, name: str, values: Mapping[str, Any]) -> str:
    functions = {found[1]: found for found in _R_FUNCTION.finditer(source)}
    needed = [name]
    for caller in needed:
        called = re.findall(r"(?<![\w:.])(\w+)\(", functions[caller][3])
        needed += [helper for helper in dict.fromkeys(called) if helper in functions and helper not in needed]
    taken = functions[name][2]
    return "\n".join(
        [
            f"library({package})",
            *(functions[helper][0] for helper in reversed(needed)),
            f"vertices <- paste0('v', 0:{values['n'] - 1})",
            *(f"{key} <- {_r_value(key, values)}" for key in taken.split(", ")),
            f"print({name}({taken}))",
        ]
    )


def _r_value(key: str, values: Mapping[str, Any]) -> str:
    """As protocol_loop.R hands it over."""

    def named(numbers: Any) -> str:
        return f"c({', '.join(repr(f'v{v}') for v in numbers)})" if numbers else "character()"

    if key in ("x", "y"):
        return f"'v{values[key]}'"
    if key == "given":
        return named(values[key])
    if key == "require":
        return f"matrix({named([v for arrow in values[key] for v in arrow])}, ncol = 2, byrow = TRUE)"
    prefix = "other_" if key == "other" else ""
    rows = values.get(key) or to_matrix(values["n"], values[f"{prefix}arrows"], values[f"{prefix}lines"])
    listed = ", ".join(f"c({', '.join(map(str, row))})" for row in rows)
    return f"structure(rbind({listed}), dimnames = list(vertices, vertices))"
