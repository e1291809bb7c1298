"""What is true: the specification (the Markdown files beside this one), its value types and its schemas."""

from cpdagkit.spec.comparison import Accuracy, Comparison
from cpdagkit.spec.engine import Engine
from cpdagkit.spec.errors import (
    CycleError,
    FormatError,
    GraphError,
    InvalidOperatorError,
    LimitError,
    NoExtensionError,
    NotCPDAGError,
    OperatorError,
    SettingError,
)
from cpdagkit.spec.findings import Finding
from cpdagkit.spec.graphs import PDAG, Edge, Vertex
from cpdagkit.spec.operators import (
    OPERATOR_TYPES,
    DeleteD,
    DeleteU,
    Explanation,
    InsertD,
    InsertU,
    MakeV,
    Operator,
    RemoveV,
)

__all__ = [
    "OPERATOR_TYPES",
    "PDAG",
    "Accuracy",
    "Comparison",
    "CycleError",
    "DeleteD",
    "DeleteU",
    "Edge",
    "Engine",
    "Explanation",
    "Finding",
    "FormatError",
    "GraphError",
    "InsertD",
    "InsertU",
    "InvalidOperatorError",
    "LimitError",
    "MakeV",
    "NoExtensionError",
    "NotCPDAGError",
    "Operator",
    "OperatorError",
    "RemoveV",
    "SettingError",
    "Vertex",
]
