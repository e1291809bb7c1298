"""Specified, exhaustively verified operators and samplers on Markov equivalence classes of DAGs."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from cpdagkit._api import (
    apply,
    class_size,
    compare,
    complete,
    count_extensions,
    count_moves,
    equivalent,
    explain,
    extend,
    extensions,
    find_defect,
    find_difference,
    find_open_path,
    ges_apply,
    ges_explain,
    ges_moves,
    is_cpdag,
    members,
    moves,
    orient,
    random_extension,
    random_member,
    separated,
)
from cpdagkit._drawing.notebook import show_graphs_in_notebooks as _show_graphs_in_notebooks
from cpdagkit._moved import find_moved_modules as _find_moved_modules
from cpdagkit.spec import (
    PDAG,
    Accuracy,
    Comparison,
    CycleError,
    Delete,
    DeleteD,
    DeleteU,
    Explanation,
    Finding,
    FormatError,
    GESExplanation,
    GESOperator,
    GraphError,
    Insert,
    InsertD,
    InsertU,
    InvalidOperatorError,
    LimitError,
    MakeV,
    NoExtensionError,
    NotCPDAGError,
    Operator,
    OperatorError,
    RemoveV,
    SettingError,
    Turn,
)

_find_moved_modules()
_show_graphs_in_notebooks()

# These are imported on first use, because they bring heavy libraries with them.
# A new one needs a line in the table, an import for type checkers, and its name in __all__.
_LAZY = {
    "audit": "auditing.api",
    "audit_samples": "auditing.api",
    "AuditInterrupted": "auditing.report",
    "AuditReport": "auditing.report",
    "SampleReport": "auditing.samples.audit",
    "parse": "_formats",
    "read": "_formats",
    "write": "_formats",
    "draw": "_drawing.api",
    "from_causallearn": "_memory.causal_learn",
    "to_causallearn": "_memory.causal_learn",
    "from_matrix": "_memory.matrices",
    "to_matrix": "_memory.matrices",
    "from_networkx": "_memory.networks",
    "to_networkx": "_memory.networks",
    "from_pgmpy": "_memory.networks",
    "to_pgmpy": "_memory.networks",
    "verify": "verification",
    "prove": "verification",
    "sample": "sampling.api",
    "sample_states": "sampling.api",
    "random_cpdag": "sampling.api",
    "random_cpdags": "sampling.api",
    "RandomCPDAGs": "sampling.results",
    "read_states": "sampling.lines",
    "Estimate": "sampling.distribution",
    "Interrupted": "sampling.results",
    "Run": "sampling.results",
    "State": "sampling.results",
}

if TYPE_CHECKING:
    from cpdagkit._drawing.api import draw
    from cpdagkit._formats import parse, read, write
    from cpdagkit._memory.causal_learn import from_causallearn, to_causallearn
    from cpdagkit._memory.matrices import from_matrix, to_matrix
    from cpdagkit._memory.networks import from_networkx, from_pgmpy, to_networkx, to_pgmpy
    from cpdagkit.auditing.api import audit, audit_samples
    from cpdagkit.auditing.report import AuditInterrupted, AuditReport
    from cpdagkit.auditing.samples.audit import SampleReport
    from cpdagkit.sampling.api import random_cpdag, random_cpdags, sample, sample_states
    from cpdagkit.sampling.distribution import Estimate
    from cpdagkit.sampling.lines import read_states
    from cpdagkit.sampling.results import Interrupted, RandomCPDAGs, Run, State
    from cpdagkit.verification import prove, verify

    __version__: str
else:

    def __getattr__(name):
        if name in _LAZY:
            globals()[name] = getattr(_import_module(f"cpdagkit.{_LAZY[name]}"), name)
            return globals()[name]
        if name in ("fast", "reference", "verification", "testing"):
            return _import_module(f"cpdagkit.{name}")
        if name == "__version__":
            return _import_module("importlib.metadata").version("cpdagkit")
        raise AttributeError(f"module 'cpdagkit' has no attribute {name!r}")

    def __dir__():
        return [*__all__, "__version__"]


__all__ = [
    "PDAG",
    "Accuracy",
    "AuditInterrupted",
    "AuditReport",
    "Comparison",
    "CycleError",
    "Delete",
    "DeleteD",
    "DeleteU",
    "Estimate",
    "Explanation",
    "Finding",
    "FormatError",
    "GESExplanation",
    "GESOperator",
    "GraphError",
    "Insert",
    "InsertD",
    "InsertU",
    "Interrupted",
    "InvalidOperatorError",
    "LimitError",
    "MakeV",
    "NoExtensionError",
    "NotCPDAGError",
    "Operator",
    "OperatorError",
    "RandomCPDAGs",
    "RemoveV",
    "Run",
    "SampleReport",
    "SettingError",
    "State",
    "Turn",
    "apply",
    "audit",
    "audit_samples",
    "class_size",
    "compare",
    "complete",
    "count_extensions",
    "count_moves",
    "draw",
    "equivalent",
    "explain",
    "extend",
    "extensions",
    "find_defect",
    "find_difference",
    "find_open_path",
    "from_causallearn",
    "from_matrix",
    "from_networkx",
    "from_pgmpy",
    "ges_apply",
    "ges_explain",
    "ges_moves",
    "is_cpdag",
    "members",
    "moves",
    "orient",
    "parse",
    "prove",
    "random_cpdag",
    "random_cpdags",
    "random_extension",
    "random_member",
    "read",
    "read_states",
    "sample",
    "sample_states",
    "separated",
    "to_causallearn",
    "to_matrix",
    "to_networkx",
    "to_pgmpy",
    "verify",
    "write",
]
