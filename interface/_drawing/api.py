"""The public `draw`."""

import os

from cpdagkit._api import EngineName, apply, get_engine
from cpdagkit._api.matching import comparable
from cpdagkit._drawing import svg
from cpdagkit._drawing.scene import comparison_scene, graph_scene, operator_scene
from cpdagkit.sampling.destinations import PathName, file_name
from cpdagkit.spec import PDAG, Operator, SettingError
from cpdagkit.spec.graphs import require_graph
from cpdagkit.spec.limits import require_within
from cpdagkit.support.files import write_atomically
from cpdagkit.support.options import option

MOST_VERTICES, MOST_EDGES = 3000, 6000


class _Svg(str):
    def _repr_svg_(self) -> str:
        return str(self)


def draw(
    graph: PDAG,
    path: str | os.PathLike[str] | None = None,
    *,
    operator: Operator | None = None,
    truth: PDAG | None = None,
    complete: bool = False,
    by_position: bool = False,
    engine: EngineName = "fast",
) -> str:
    """Draw a graph in layers, with arrows pointing down and each chain component in a colour.

    With `operator`, a CPDAG and the operator's result are drawn side by side. With `truth`, the graph and the
    truth are, with the edges that differ in orange. `by_position` is as for `compare`, and `complete` first
    turns graphs into their CPDAGs. The picture is written to `path`, which ends in .svg, .png or .pdf, and is
    returned as SVG text that a notebook displays.

    >>> ">rain</text>" in draw(PDAG(directed=[("rain", "mud")]))
    True
    """
    format = None if path is None else _format_of(path)
    if truth is not None and operator is not None:
        raise SettingError(
            f"a picture shows an operator or a comparison: leave out one, such as {option('truth')}"
        )
    if truth is None and by_position:
        raise SettingError(
            f"{option('by_position', True)} matches two graphs: give the other with {option('truth')}"
        )
    for drawn in [graph] if truth is None else [graph, truth]:
        require_within("vertices to draw", len(require_graph(drawn).vertices), MOST_VERTICES)
        require_within("edges to draw", drawn.edge_count, MOST_EDGES)
    if complete and truth is None:
        graph = get_engine(engine).complete(graph)
    if truth is not None:
        pair = comparable(get_engine(engine), graph, truth, complete=complete, by_position=by_position)
        scene = comparison_scene(*pair, get_engine(engine).compare(*pair).shd)
    elif operator is None:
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


def _format_of(path: PathName) -> str:
    suffix = file_name("a picture", path).suffix.lower()
    if suffix not in (".svg", ".png", ".pdf"):
        raise SettingError(f"cannot draw to {str(path)!r:.80}: name a file that ends in .svg, .png or .pdf")
    return suffix[1:]
