"""How a graph looks: thin dark arrows, and each chain component as thick lines on a coloured band."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import cycle

from cpdagkit._drawing.layers import Link
from cpdagkit._drawing.layout import Layout, components, lay_out
from cpdagkit._drawing.routes import HEIGHT, RADIUS
from cpdagkit._drawing.shapes import Box, Curve, Label, Polygon, Scene, Shape, text_width
from cpdagkit.spec import PDAG, Operator, Vertex

_INK, _ARROW, _PLAIN, _RULE, _CHANGED = "#1b2330", "#4a5565", "#f4f5f7", "#d5d9e0", "#d9480f"
# A strong and a pale tone for each chain component. Orange is kept for edges that change or differ.
_TONES = [
    ("#1c64c8", "#dbe9fc"),
    ("#1a8a4f", "#d8f2e2"),
    ("#8445c2", "#ecdff9"),
    ("#0b8793", "#d3f1f4"),
    ("#9a7400", "#f8efc8"),
    ("#b8337a", "#fadfed"),
]
_MARGIN, _BAND, _HEAD, _CAPTION = 22, 6, 9, 34
_LONGEST_NAME = 60


@dataclass(frozen=True)
class _Frame:
    """What the panels of one picture share, so that a vertex has the same place and colour in each."""

    names: list[str]
    widths: list[float]
    tones: dict[int, tuple[str, str]]
    layout: Layout


def graph_scene(graph: PDAG) -> Scene:
    frame, margin = _frame([graph]), _MARGIN * (1 + 1j)
    return Scene(frame.layout.size + 2 * margin, list(_panel(graph, frame, margin, graph, ())))


def operator_scene(before: PDAG, operator: Operator, after: PDAG) -> Scene:
    titles = ["before", f"after {_printable(str(operator), 3 * _LONGEST_NAME)}"]
    marked = [before.position(vertex) for vertex in operator.vertices]
    frame = _frame([before, after])
    return _side_by_side(before, after, frame, titles, "Edges that change are orange.", marked)


def comparison_scene(estimate: PDAG, truth: PDAG, shd: int) -> Scene:
    """The truth's arrows point down, so a reversed one points up."""
    estimate = PDAG(truth.vertices, estimate.directed, estimate.undirected)
    frame = _frame([estimate, truth], downwards=truth)
    caption = f"SHD {shd:,}. Edges that differ are orange."
    return _side_by_side(estimate, truth, frame, ["estimate", "truth"], caption, ())


def _side_by_side(
    left: PDAG, right: PDAG, frame: _Frame, titles: Sequence[str], caption: str, marked: Sequence[int]
) -> Scene:
    width = max(frame.layout.size.real, 1.15 * text_width(titles[1]), 130) + 2 * _MARGIN
    height = frame.layout.size.imag + 2 * _MARGIN + 2 * _CAPTION - 12
    shapes: list[Shape] = [
        Box(complex(width, (height - _CAPTION) / 2 + 6), complex(1, height - _CAPTION - 20), 0, _RULE)
    ]
    for side, (graph, other) in enumerate([(left, right), (right, left)]):
        corner = complex(side * width + (width - frame.layout.size.real) / 2, _MARGIN + _CAPTION)
        shapes += [Label(complex((side + 0.5) * width, _MARGIN + 2), titles[side], _INK, bold=True)]
        shapes += _panel(graph, frame, corner, other, marked)
    shapes.append(Label(complex(width, height - _MARGIN + 2), caption, _CHANGED))
    return Scene(complex(2 * width, height), shapes)


def _links(graph: PDAG) -> tuple[list[Link], list[Link]]:
    arrows, lines = (
        [(graph.position(a), graph.position(b)) for a, b in edges]
        for edges in (graph.directed, graph.undirected)
    )
    return arrows, lines


def _frame(graphs: Sequence[PDAG], downwards: PDAG | None = None) -> _Frame:
    """All arrows point down if they can. Given the graph `downwards`, only its own are made to."""
    arrows, lines = (sorted({link for graph in graphs for link in _links(graph)[kind]}) for kind in (0, 1))
    names = [_printable(vertex, _LONGEST_NAME) for vertex in graphs[0].vertices]
    widths = [max(text_width(name) + 20, 36) for name in names]
    chains = [members for members in components(len(names), lines) if len(members) > 1]
    tones = {v: tone for members, tone in zip(chains, cycle(_TONES)) for v in members}
    pointing = arrows if downwards is None else _links(downwards)[0]
    free = lines + sorted(set(arrows) - set(pointing))
    return _Frame(names, widths, tones, lay_out(widths, pointing, free))


def _panel(
    graph: PDAG, frame: _Frame, corner: complex, other: PDAG, marked: Sequence[int]
) -> Iterator[Shape]:
    arrows, lines = _links(graph)
    same_arrows, same_lines = map(set, _links(other))
    routes = {link: [point + corner for point in frame.layout.routes[link]] for link in arrows + lines}
    boxes = [
        (frame.layout.centres[v] + corner, complex(width, HEIGHT)) for v, width in enumerate(frame.widths)
    ]
    tones = {v: frame.tones[v] for link in lines for v in link}
    for link in lines:
        yield Curve(routes[link], tones[link[0]][1], 2.6 * _BAND)
    for v, (_, pale) in tones.items():
        yield Box(boxes[v][0], boxes[v][1] + 2 * _BAND * (1 + 1j), RADIUS + _BAND, pale)
    for link in lines:
        yield Curve(routes[link], tones[link[0]][0] if link in same_lines else _CHANGED, 2.6)
    for link in arrows:
        yield from _arrow(routes[link], *((_ARROW, 1.3) if link in same_arrows else (_CHANGED, 2)))
    for v, (centre, size) in enumerate(boxes):
        fill, outline, width = ("#ffffff", tones[v][0], 1.6) if v in tones else (_PLAIN, _ARROW, 1.1)
        yield Box(centre, size, RADIUS, fill, outline, width)
        yield Label(centre, frame.names[v], _CHANGED if v in marked else _INK)


def _arrow(points: list[complex], colour: str, width: float) -> Iterator[Shape]:
    tip, length = points[-1], _HEAD + width
    along = (tip - points[-2]) / abs(tip - points[-2])
    base = tip - length * along
    yield Curve([*points[:-3], points[-4], base + along, base + along], colour, width)
    yield Polygon([tip, base + 0.38j * length * along, base - 0.38j * length * along], colour)


def _printable(vertex: Vertex, longest: int) -> str:
    text = "".join(c if c.isprintable() or c in "\xa0\u200c\u200d" else ascii(c)[1:-1] for c in str(vertex))
    return text if len(text) <= longest else f"{text[: longest // 2]}…{text[1 - longest // 2 :]}"
