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
    GES_TYPES,
    OPERATOR_TYPES,
    Delete,
    DeleteD,
    DeleteU,
    Explanation,
    GESExplanation,
    GESOperator,
    Insert,
    InsertD,
    InsertU,
    MakeV,
    Operator,
    RemoveV,
    Turn,
)

__all__ = [
    "GES_TYPES",
    "OPERATOR_TYPES",
    "PDAG",
    "Accuracy",
    "Comparison",
    "CycleError",
    "Delete",
    "DeleteD",
    "DeleteU",
    "Edge",
    "Engine",
    "Explanation",
    "Finding",
    "FormatError",
    "GESExplanation",
    "GESOperator",
    "GraphError",
    "Insert",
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
    "Turn",
    "Vertex",
]
