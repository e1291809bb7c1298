"""cliquepicking behind the audit protocol. It runs wherever that library is installed."""

from typing import Any

import cliquepicking
from protocol_loop import Edges, serve

# The library takes only a list of edges, with a -- b in both directions, so it is never told of isolated
# vertices. They change neither answer.


def size(arrows: Edges, lines: Edges) -> Any:
    return cliquepicking.mec_size(arrows + lines + [(b, a) for a, b in lines])


def members(arrows: Edges, lines: Edges) -> Any:
    return cliquepicking.mec_list_dags(arrows + lines + [(b, a) for a, b in lines])


if __name__ == "__main__":
    serve("cliquepicking", [size, members])
