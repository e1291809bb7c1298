"""The public `draw`."""

import os
from pathlib import Path

from cpdagkit._api import EngineName, apply
from cpdagkit._drawing import svg
from cpdagkit._drawing.scene import graph_scene, operator_scene
from cpdagkit.spec import PDAG, Operator, SettingError
from cpdagkit.spec.graphs import require_graph
from cpdagkit.spec.limits import require_within
from cpdagkit.support.files import write_atomically

MOST_VERTICES, MOST_EDGES = 3000, 6000


class _Svg(str):
    def _repr_svg_(self) -> str:
        return str(self)


def draw(
    graph: PDAG,
    path: str | os.PathLike[str] | None = None,
    *,
    operator: Operator | None = None,
    engine: EngineName = "fast",
) -> str:
    """Draw a graph in layers, with arrows pointing down and each chain component in a colour.

    With `operator`, a CPDAG and the operator's result are drawn side by side. The picture is written to
    `path`, which ends in .svg, .png or .pdf, and is returned as SVG text that a notebook displays.

    >>> ">rain</text>" in draw(PDAG(directed=[("rain", "mud")]))
    True
    """
    format = None if path is None else _format_of(path)
    require_within("vertices to draw", len(require_graph(graph).vertices), MOST_VERTICES)
    require_within("edges to draw", graph.edge_count, MOST_EDGES)
    if operator is None:
        scene = graph_scene(graph)
    else:
        scene = operator_scene(graph, operator, apply(graph, operator, engine=engine))
    picture = _Svg(svg.paint(scene))
    if path is not None and format in ("png", "pdf"):
        from cpdagkit._drawing import figure

        write_atomically(path, figure.paint(scene, format))
    elif path is not None:
        write_atomically(path, picture)
    return picture


def _format_of(path: object) -> str:
    suffix = Path(path).suffix.lower() if isinstance(path, str | os.PathLike) else None
    if suffix not in (".svg", ".png", ".pdf"):
        raise SettingError(f"cannot draw to {str(path)!r:.80}: name a file that ends in .svg, .png or .pdf")
    return suffix[1:]
