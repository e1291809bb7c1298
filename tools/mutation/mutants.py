"""Small mechanical changes to the source of `fast`."""

import ast
import copy
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any, TypeAlias, TypeVar, cast

Tree = TypeVar("Tree", bound=ast.AST)
Node: TypeAlias = ast.expr | ast.stmt
Change: TypeAlias = tuple[Node, Node]

_VERTICES = {"a", "b", "c", "d", "u", "v", "w", "w1", "w2", "x", "y", "z"}
# Exchanging the vertices of these, or of a call that sets or tests one of these marks, says the same thing.
_SYMMETRIC = {"adjacent", "same_parents", "separated", "min", "max"}
_SYMMETRIC_MARKS = {"LINE", "NONE"}
_REVERSED = {"IN": "OUT", "OUT": "IN", "parents": "children", "children": "parents"}
_FLIPPED: dict[type[ast.cmpop], list[ast.cmpop]] = {
    ast.Eq: [ast.NotEq()],
    ast.NotEq: [ast.Eq()],
    ast.Lt: [ast.GtE(), ast.LtE()],
    ast.LtE: [ast.Gt(), ast.Lt()],
    ast.Gt: [ast.LtE(), ast.GtE()],
    ast.GtE: [ast.Lt(), ast.Gt()],
}


@dataclass(frozen=True)
class Mutant:
    """One node of a function, and what takes its place. The key has no line number, to outlive edits."""

    module: str
    function: str
    key: str
    old: Node
    new: Node


def functions_of(tree: ast.Module | ast.ClassDef) -> Iterator[tuple[str, ast.FunctionDef]]:
    """The functions and methods of a module, by qualified name."""
    for node in tree.body:
        if isinstance(node, ast.FunctionDef):
            yield node.name, node
        elif isinstance(node, ast.ClassDef):
            yield from ((f"{node.name}.{name}", method) for name, method in functions_of(node))


def mutants_of(module: str, tree: ast.Module) -> Iterator[Mutant]:
    for name, function in functions_of(tree):
        seen: Counter[str] = Counter()
        for old, new in _changes(function):
            key = f"{module}.{name}: {_first_line(old)} => {_first_line(new)}"
            seen[key] += 1
            key += f" #{seen[key]}" if seen[key] > 1 else ""
            yield Mutant(module, name, key, old, new)


def woven(tree: Tree, mutants: Sequence[Mutant], switch: str | None) -> Tree:
    """A copy of the tree that is mutants[i] when the call `switch(i)` is true, or always if there is none."""
    choices: dict[int, list[tuple[int, Node]]] = {}
    for index, mutant in enumerate(mutants):
        choices.setdefault(id(mutant.old), []).append((index, mutant.new))

    def rebuilt(node: Any) -> Any:
        if isinstance(node, list):
            return [rebuilt(item) for item in node]
        if not isinstance(node, ast.AST):
            return node
        made = copy.copy(node)
        vars(made).update({name: rebuilt(value) for name, value in ast.iter_fields(node)})
        for index, new in choices.get(id(node), []):
            made = new if switch is None else _either(f"{switch}({index})", new, made)
        return made

    return cast(Tree, rebuilt(tree))


def _either(condition: str, new: Any, old: Any) -> Node:
    test = ast.parse(condition, mode="eval").body
    return ast.If(test, [new], [old]) if isinstance(new, ast.stmt) else ast.IfExp(test, new, old)


def _changes(function: ast.FunctionDef) -> Iterator[Change]:
    given = [
        a.arg for a in function.args.args if a.arg in _VERTICES and ast.unparse(a.annotation or a) == "int"
    ]
    others = {a.arg for a in function.args.args} - set(given)
    ends = given if len(given) == 2 else [name for name in "xy" if name in _names(function)]
    stores = (n.id for n in ast.walk(function) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store))
    bound, first = Counter([*stores, *given, *others]), _first_bindings(function)
    for statement in function.body[ast.get_docstring(function) is not None :]:
        for parent, node in _walk(function, statement):
            yield from _dropped(node)
            yield from _flipped(node)
            yield from _skipped(node, bound)
            yield from _shortened(node)
            if isinstance(node, ast.Call):
                known = [name for name in ends if first.get(name, node.lineno) < node.lineno]
                yield from _swapped(node, parent, _VERTICES - others, known)
            yield from _reversed(node)


def _first_bindings(function: ast.FunctionDef) -> dict[str, int]:
    """The line that first binds each name. A kernel that reads a name before that does not compile."""
    stores = (n for n in ast.walk(function) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store))
    last_first = sorted(stores, key=lambda name: -name.lineno)
    return {name.id: name.lineno for name in last_first} | {a.arg: 0 for a in function.args.args}


def _dropped(node: ast.AST) -> Iterator[Change]:
    if isinstance(node, ast.BoolOp):
        for dropped in node.values:
            rest = [value for value in node.values if value is not dropped]
            yield node, ast.BoolOp(node.op, rest) if len(rest) > 1 else rest[0]
    elif isinstance(node, ast.IfExp):
        yield from ((node, branch) for branch in (node.body, node.orelse))
    elif isinstance(node, ast.If):
        yield node.test, ast.Constant(True)


def _flipped(node: ast.AST) -> Iterator[Change]:
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not):
        yield node, node.operand
    elif isinstance(node, ast.Compare):
        for place, comparison in enumerate(node.ops):
            for other in _FLIPPED.get(type(comparison), []):
                comparisons = [*node.ops[:place], other, *node.ops[place + 1 :]]
                yield node, ast.Compare(node.left, comparisons, node.comparators)


def _shortened(node: ast.AST) -> Iterator[Change]:
    """Leave out a term, a stride or a mask."""
    if isinstance(node, ast.BinOp) and not isinstance(node.op, ast.Pow):
        constant_first = isinstance(node.left, ast.Constant) and isinstance(node.op, ast.Add | ast.Mult)
        yield node, node.right if constant_first else node.left


def _skipped(node: ast.AST, bound: Counter[str]) -> Iterator[Change]:
    stores = (n.id for n in ast.walk(node) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store))
    if isinstance(node, ast.Assign) and any(bound[name] == 1 for name in stores):
        return  # The name would be undefined, and such a kill would say nothing about the claims.
    if isinstance(node, ast.If) and node.orelse:
        yield node.test, ast.Constant(False)
    elif isinstance(node, ast.Expr | ast.Assign | ast.AugAssign | ast.If | ast.For | ast.While | ast.Break):
        yield node, ast.Pass()


def _swapped(call: ast.Call, parent: ast.AST, vertices: set[str], ends: list[str]) -> Iterator[Change]:
    """Exchange two vertices of a call, or put the other end of the operator or edge in place of one."""
    places = [i for i, argument in enumerate(call.args) if _is_vertex(argument, vertices)]
    names = [ast.unparse(call.args[i]) for i in places]
    if not _is_symmetric(call, parent):
        for i, j in combinations(places, 2):
            if ast.unparse(call.args[i]) != ast.unparse(call.args[j]):
                yield call, _with(call, {i: call.args[j], j: call.args[i]})
    if len(ends) == 2 and len(set(ends) & set(names)) == 1:
        for place, name in zip(places, names, strict=True):
            if name in ends:
                yield call, _with(call, {place: ast.Name(ends[name == ends[0]], ast.Load())})


def _reversed(node: ast.AST) -> Iterator[Change]:
    if isinstance(node, ast.Call) and ast.unparse(node.func) in _REVERSED:
        yield (
            node,
            ast.Call(ast.Name(_REVERSED[ast.unparse(node.func)], ast.Load()), node.args, []),
        )
    elif isinstance(node, ast.Name) and node.id in ("IN", "OUT"):
        yield node, ast.Name(_REVERSED[node.id], ast.Load())


def _is_vertex(node: ast.expr, vertices: set[str]) -> bool:
    text = ast.unparse(node)
    return text in vertices or text.startswith(("g.queue[", "c.scratch["))


def _is_symmetric(call: ast.Call, parent: ast.AST) -> bool:
    marks = [*call.args, *(parent.comparators if isinstance(parent, ast.Compare) else [])]
    name = ast.unparse(call.func)
    return name in _SYMMETRIC or (
        name in ("mark", "change", "put") and any(ast.unparse(mark) in _SYMMETRIC_MARKS for mark in marks)
    )


def _with(call: ast.Call, changed: dict[int, ast.expr]) -> ast.Call:
    return ast.Call(
        call.func, [changed.get(i, argument) for i, argument in enumerate(call.args)], call.keywords
    )


def _walk(parent: ast.AST, node: ast.AST) -> Iterator[tuple[ast.AST, ast.AST]]:
    yield parent, node
    for child in ast.iter_child_nodes(node):
        if child is not getattr(node, "annotation", None):
            yield from _walk(node, child)


def _names(node: ast.AST) -> set[str]:
    return {found.id for found in ast.walk(node) if isinstance(found, ast.Name)}


def _first_line(node: Node) -> str:
    if isinstance(node, ast.If | ast.For | ast.While):
        node = copy.copy(node)
        node.body = node.orelse = []
    return ast.unparse(node).partition("\n")[0]
