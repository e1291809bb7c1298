"""Whether a method's failures suggest that it was written for fewer graphs than it was given."""

from dataclasses import replace

from cpdagkit.auditing.cases.capabilities import Capabilities
from cpdagkit.auditing.cases.listing import takes
from cpdagkit.auditing.cases.questions import Question

# The methods that still have work to do when they get only one kind of graph.
_USEFUL = {
    "complete": ("dag",),
    "extend": ("cpdag",),
    "orient": ("cpdag",),
    "extensions": ("cpdag",),
    "count_extensions": ("cpdag",),
    "equivalent": ("dag", "cpdag"),
    "separated": ("dag", "cpdag"),
    "compare": ("dag", "cpdag"),
}


class Narrowing:
    """Hears of the verdicts on valid input."""

    def __init__(self, method: str, offer: Capabilities) -> None:
        kinds = _USEFUL.get(method, ()) if offer.inputs.get(method, "pdag") == "pdag" else ()
        self._offers = {kind: replace(offer, inputs={method: kind}) for kind in kinds}
        self._untried = set(kinds)

    def note_success(self, question: Question) -> None:
        if self._untried and question.facts.graph.edge_count:
            self._untried -= {kind for kind, offer in self._offers.items() if takes(offer, question)}

    def note_failure(self, question: Question) -> None:
        self._offers = {kind: offer for kind, offer in self._offers.items() if not takes(offer, question)}
        self._untried &= self._offers.keys()

    @property
    def kind(self) -> str | None:
        """A kind of graph on which it has been right, and never wrong."""
        return next((kind for kind in self._offers if kind not in self._untried), None)
