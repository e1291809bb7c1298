"""One labelling of each unlabelled skeleton, and how many labelled ones it stands for."""

import hashlib
from collections.abc import Iterator
from functools import cache
from itertools import combinations
from math import factorial
from typing import Any

from cpdagkit.spec import SettingError

Masks = tuple[int, ...]


@cache
def weighted_skeletons(p: int) -> list[tuple[int, int]]:
    """The code of each skeleton, as `skeleton_rows` reads it, with p! / |Aut|."""
    return [(_scrambled_code(masks), factorial(p) // _automorphisms(masks)) for masks in _unlabelled(p)]


def _unlabelled(p: int) -> list[Masks]:
    """The first graph found of each isomorphism class, which does not depend on the version of nauty."""
    if p == 1:
        return [(0,)]
    found: dict[bytes, Masks] = {}
    for smaller in _unlabelled(p - 1):
        for masks in _with_last_vertex(smaller):
            found.setdefault(_nauty().certificate(_graph(masks)), masks)
    return list(found.values())


def _with_last_vertex(smaller: Masks) -> Iterator[Masks]:
    """Every graph arises by adding a vertex of least degree to a smaller one."""
    last = len(smaller)
    most = min(mask.bit_count() for mask in smaller) + 1
    for joined in range(1 << last):
        if joined.bit_count() <= most:
            masks = (*(mask | (joined >> v & 1) << last for v, mask in enumerate(smaller)), joined)
            if joined.bit_count() == min(mask.bit_count() for mask in masks):
                yield masks


def _scrambled_code(masks: Masks) -> int:
    """A fixed but arbitrary labelling. Otherwise code would only meet graphs sorted by degree."""
    order = sorted(range(len(masks)), key=lambda v: hashlib.sha256(f"{masks} {v}".encode()).digest())
    return sum((masks[a] >> b & 1) << i for i, (a, b) in enumerate(combinations(order, 2)))


def _automorphisms(masks: Masks) -> int:
    _, mantissa, exponent, _, _ = _nauty().autgrp(_graph(masks))
    return round(float(mantissa * 10**exponent))


def _graph(masks: Masks) -> Any:
    earlier = {a: [b for b in range(a) if mask >> b & 1] for a, mask in enumerate(masks)}
    return _nauty().Graph(len(masks), adjacency_dict=earlier)


def _nauty() -> Any:
    try:
        import pynauty
    except ImportError:
        raise SettingError(
            'seven or more vertices need pynauty (GPL), to list the skeletons: pip install "cpdagkit[nauty]"'
        ) from None
    return pynauty
