"""Formats in which edges refer to ids, and the names may be in labels beside them."""

import re
from collections.abc import Iterable, Mapping

from cpdagkit._formats.builder import Builder
from cpdagkit.spec import Vertex
from cpdagkit.spec.names import show

_MACHINE_MADE = re.compile(r"(?:n|v|[Nn]ode)?_?[0-9]+")


class Labelled:
    """A builder whose vertices are declared by id. Each node is its id, its label or None, and its place."""

    def __init__(
        self, builder: Builder, nodes: Iterable[tuple[Vertex, str | None, int]], *, trust_labels: bool
    ) -> None:
        self._builder = builder
        self._names: dict[Vertex, Vertex] = {}
        listed = list(nodes)
        use_labels = all(_MACHINE_MADE.fullmatch(str(key)) for key, _, _ in listed)
        # Beside real names, a label on only some vertices is a caption.
        if not use_labels and trust_labels and all(label for _, label, _ in listed):
            use_labels = True
            self._doubt_labels(listed)
        for key, label, at in listed:
            if key in self._names:
                raise builder.source.error(at, f"two vertices have the id {show(key)}: change one", [key])
            self._names[key] = label if use_labels and label else key
            builder.declare(self._names[key], at)

    def _doubt_labels(self, nodes: list[tuple[Vertex, str | None, int]]) -> None:
        for key, label, at in nodes:
            if label != key:
                taken, other = f"{show(key)} is named by its label {show(label)}", "its id may be the name"
                self._builder.source.guess(at, taken, other, "remove the labels, or make the ids numbers")
                return

    def join(
        self, a: Vertex, plain: str, b: Vertex, attributes: Mapping[str, object], at: int, ordered: bool
    ) -> None:
        try:
            a, b = self._names[a], self._names[b]
        except KeyError as error:
            message = f"an edge names the id {show(error.args[0])}, which no vertex has: add the vertex"
            raise self._builder.source.error(at, message, error.args) from None
        self._builder.join_with(a, plain, b, attributes, at, ordered=ordered)


def first_of(attributes: Mapping[str, str], *keys: str) -> str | None:
    return next((attributes[key] for key in keys if attributes.get(key)), None)
