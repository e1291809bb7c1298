"""The source of `fast`, and which of it is mutated."""

import ast
from pathlib import Path

from cpdagkit import fast
from tools.mutation.mutants import Mutant, functions_of, mutants_of

_PROBES = ("probe", "probing")
_GLUE = ("numba", "llvmlite")


class Source:
    """The text of each module, read once. A module is named by its path in `fast`, as in `graphs.meek`."""

    def __init__(self) -> None:
        root = Path(fast.__file__).parent
        paths = {".".join(path.relative_to(root).with_suffix("").parts): path for path in root.rglob("*.py")}
        self.texts = {name: path.read_text(encoding="utf-8") for name, path in sorted(paths.items())}
        self.trees = {name: ast.parse(text) for name, text in self.texts.items()}

    def mutants(self) -> list[Mutant]:
        """Of every module but the probes, which are checks, and those that extend the compiler."""
        kept = (
            name for name, tree in self.trees.items() if not name.endswith(_PROBES) and not _is_glue(tree)
        )
        return [mutant for name in kept for mutant in mutants_of(name, self.trees[name])]

    def function(self, module: str, name: str) -> ast.FunctionDef:
        return dict(functions_of(self.trees[module]))[name]

    def in_kernel(self, mutant: Mutant) -> bool:
        decorators = self.function(mutant.module, mutant.function).decorator_list
        return any(ast.unparse(decorator).startswith("jit.") for decorator in decorators)


def _is_glue(tree: ast.Module) -> bool:
    imported = [alias.name for node in tree.body if isinstance(node, ast.Import) for alias in node.names]
    imported += [node.module or "" for node in tree.body if isinstance(node, ast.ImportFrom)]
    return any(name.partition(".")[0] in _GLUE for name in imported)
