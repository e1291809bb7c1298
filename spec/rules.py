"""The link from code to the named rules of the specification."""

from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def implements(*rules: str) -> Callable[[T], T]:
    """Name the rules that a function or class computes. A test matches them with the spec's headings."""
    return lambda code: code
