"""The one vocabulary of edge marks: as symbols, as words, and among an edge's attributes or columns.

A mark is `->`, `<-`, `--` or `<->`, or else a spelling such as `o->` that is kept for the refusal.
"""

import re
from collections.abc import Iterable, Mapping
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from cpdagkit._formats.source import excerpt

FORWARD, BACKWARD, UNDIRECTED, BIDIRECTED = "->", "<-", "--", "<->"
SYMBOLS = {
    **dict.fromkeys(["->", "-->", "→", "⟶"], FORWARD),
    **dict.fromkeys(["<-", "<--", "←", "⟵"], BACKWARD),
    **dict.fromkeys(["--", "---", "—", "–", "−"], UNDIRECTED),
    **dict.fromkeys(["<->", "<-->", "↔", "⟷"], BIDIRECTED),
}
_WORDS = {
    **dict.fromkeys(["directed", "oriented", "arrow"], FORWARD),
    **dict.fromkeys(["undirected", "unoriented", "undir"], UNDIRECTED),
    **dict.fromkeys(["bidirected", "bidirectional", "bidir"], BIDIRECTED),
    **dict.fromkeys(["partiallydirected", "partiallyoriented", "semidirected"], "o->"),
    **dict.fromkeys(["partiallyundirected", "semiundirected"], "o--"),
    **dict.fromkeys(["nondirected", "circle"], "o-o"),
}
# These are marks only under a key that names the kind of edge: elsewhere "-" is a sign, and "none" a colour.
_KEYED_WORDS = {
    **dict.fromkeys(["forward", ">"], FORWARD),
    **dict.fromkeys(["back", "backward", "reverse", "reversed", "<"], BACKWARD),
    **dict.fromkeys(["both", "confounded", "conflict"], BIDIRECTED),
    "-": UNDIRECTED,
    "partial": "o->",
}
# Where the arrowheads are, as vis.js and GML's graphics put it.
_ARROWS_AT = {
    **dict.fromkeys(["to", "last", "true"], FORWARD),
    **dict.fromkeys(["from", "first"], BACKWARD),
    **dict.fromkeys(["none", "false"], UNDIRECTED),
    **dict.fromkeys(["to,from", "from,to", "to, from", "from, to"], BIDIRECTED),
}
_PUNCTUATION = re.compile(r"[\W_]")
_PHRASE = re.compile("[a-z]{2}[a-z._ -]{0,60}")
_WHOLE_EDGE = re.compile(r"\S+ (---|<->|o->|<-o|o-o) \S+")
_OTHER_SYMBOL = re.compile(r"[<o@x*+|]?[-=~?]{1,3}[>o@x*+|]|[<o@x*+|][-=~?]{1,3}|<>|o>|<o|oo|[⇒⇐⇔⇄⇆]")
_ENDS = {
    **dict.fromkeys(["none", "tail", "line", "-"], "-"),
    **dict.fromkeys(["arrow", "arrowhead", "head", "normal", "standard", "delta", "triangle"], ">"),
    **dict.fromkeys(["whitedelta", "plain", "short", "concave", "convex", "vee", "classic", "<", ">"], ">"),
    **dict.fromkeys(["circle", "transparentcircle", "dot", "odot", "o", "@"], "o"),
}
NO_ARROWS = {"sourcearrow": "none", "targetarrow": "none"}
# The shape of a line and the place of a label in GML, whose values look like marks.
_LAYOUT = (("graphics", "type"), ("labelgraphics", "position"))
_DEEPEST = 3
_SURE_ENDS = ("tail", "arrow", "arrowhead", "circle", "<", ">", "o")
_YES = ("true", "t", "yes", "y", "1", "1.0")
_NO = ("false", "f", "no", "n", "0", "0.0")
_BLANK = ("", "nan", "na", "null")
_DIRECTIONS = {"forward": ("-", ">"), "back": ("<", "-"), "both": ("<", ">"), "none": ("-", "-")}

_END = "(?:endpoint|end|mark|arrow|arrowhead)(?:type|shape)?"
_FIRST = "(?:source|src|from|tail|start|first|left|u|1)"
_SECOND = "(?:target|dst|to|head|end|second|right|v|2)"
_ROLES = re.compile(
    "(?P<dir>dir)|(?P<arrowtail>arrowtail)|(?P<arrowhead>arrowhead)"
    f"|(?P<tail>{_FIRST}{_END}|{_END}(?:at)?{_FIRST})|(?P<head>{_SECOND}{_END}|{_END}(?:at)?{_SECOND})"
    "|(?:is)?(?:(?P<directed>directed|oriented)|(?P<undirected>undirected|unoriented)"
    "|(?P<bidirected>bidirected|bidirectional))"
    "|(?:edge|link|arc|e)?(?:(?P<marks>marks?|endpoints)|(?P<direction>dir|direction|orientation|arrows?|arrowstyle)"
    "|(?P<kind>type|kind|symbol|reversible|compelled|symmetric))|(?P<loose>edge|link|relation|relationship|interaction)"
)
# Most keys and values are ruled out by these, which is quicker than remembering each of them.
_MAY_HAVE_ROLE = re.compile("dir|arrow|end|mark|orient|type|kind|sym|rev|compel|edge|link|relat|inter").search
_MAY_BE_MARK = re.compile(r"\D{1,60}|\S{1,30} \S{3} \S{1,30}").fullmatch


class MarkError(ValueError):
    """The attributes of an edge hold a mark that cannot be honoured. The text follows the edge's name."""


class Reading(NamedTuple):
    """The mark of an edge, whether an attribute named its kind, and any kind that was not understood."""

    mark: str
    is_named: bool = False
    unknown: str | None = None


def is_mark(text: str) -> bool:
    """Whether the text is the symbol of an edge, of a kind that a PDAG has or not."""
    return text in SYMBOLS or re.fullmatch("[-<o]-[->o]", text) is not None


def mark_of(text: str) -> str | None:
    """The mark that a symbol such as `-->` or a word such as `undirected` stands for, wherever it is."""
    word = _word(text)
    if word in SYMBOLS or word in _WORDS:
        return SYMBOLS.get(word) or _WORDS[word]
    return BIDIRECTED if word == "<>" else word if _OTHER_SYMBOL.fullmatch(word) else None


def _between(tail: str, head: str) -> str:
    """The mark with these two ends, each of which is `-`, `o`, or an arrowhead that points either way."""
    symbol = f"{tail.replace('>', '<')}-{head.replace('<', '>')}"
    return SYMBOLS.get(symbol, symbol)


@lru_cache(maxsize=4096)
def role_of(key: str) -> str | None:
    """What an attribute or a column says about an edge, if its name is a known one."""
    found = _ROLES.fullmatch(_PUNCTUATION.sub("", key[:60].lower()))
    return found.lastgroup if found else None


def bears_on_mark(key: str, value: str) -> bool:
    """Whether `read_marks` would look at this attribute. A reader may forget the others."""
    has_role = _MAY_HAVE_ROLE(key.lower()) is not None and role_of(key) is not None
    return has_role or (_MAY_BE_MARK(value) is not None and _seems_mark(value))


def yed_arrows(graphics: Mapping[str, object]) -> dict[str, str] | None:
    """The two ends of an edge that yEd drew with an arrowhead. It leaves out those that have none."""
    shapes = {str(key).lower(): str(value) for key, value in graphics.items()}
    if shapes.keys().isdisjoint(NO_ARROWS):
        return None
    ends = {key: shapes.get(key, "none").lower() for key in NO_ARROWS}
    return {key: next((e for e in ("none", "circle") if e in end), "arrow") for key, end in ends.items()}


def read_marks(attributes: Mapping[str, object], plain: str, *, any_key: bool = False) -> Reading:
    """The mark of an edge with these attributes, which would be `plain` without them.

    A mark under a known key is honoured. One under another key is honoured with `any_key`, and otherwise
    raises `MarkError` unless it agrees. So do marks that disagree with each other.
    """
    return _read(tuple(_said(attributes.items(), _DEEPEST)), plain, any_key)


def _said(pairs: Iterable[tuple[object, object]], depth: int) -> list[tuple[str, str]]:
    """The attributes that bear on the mark, as text, and those within lists and dictionaries too."""
    said = []
    for name, value in pairs:
        key = str(name)
        if isinstance(value, Enum):
            value = value.name
        if isinstance(value, str):
            if bears_on_mark(key, value):
                said.append((key, value))
        elif isinstance(value, (float, int)) or not isinstance(value, (list, tuple, Mapping)) or not depth:
            if value is not None and role_of(key):
                said.append((key, str(value)))
        elif isinstance(value, Mapping) and role_of(key) != "marks":
            inner = (pair for pair in value.items() if (key.lower(), pair[0]) not in _LAYOUT)
            said += _said(inner, depth - 1)
        else:
            items = value.values() if isinstance(value, Mapping) else value
            said += _said(((key, item) for item in items), depth - 1)
    return said


@lru_cache(maxsize=4096)
def _seems_mark(value: str) -> bool:
    return _word(value) in _SURE_ENDS or _mark_in(value) is not None


def _mark_in(value: str) -> str | None:
    edge = _WHOLE_EDGE.fullmatch(value)
    return mark_of(edge[1] if edge else value)


def _word(text: str) -> str:
    """`"Un-directed"` and `EdgeType.UNDIRECTED_EDGE` are one word."""
    word = text.strip().strip("\"'").lower()
    if _PHRASE.fullmatch(word):
        return re.sub("[_ -]", "", word.rpartition(".")[2]).removesuffix("edge")
    return word


@lru_cache(maxsize=4096)
def _read(said: tuple[tuple[str, str], ...], plain: str, any_key: bool) -> Reading:
    claims: dict[str, str] = {}
    strays: dict[str, str] = {}
    ends: dict[str, tuple[str, str]] = {}
    is_named, unknown = False, None
    for key, value in said:
        role, word, shown = role_of(key), _word(value), f"{key} = {excerpt(value)}"
        if word in _BLANK:
            continue
        if role in ("dir", "arrowtail", "arrowhead", "tail", "head") and (role != "dir" or not mark_of(word)):
            ends[role] = (word, shown)
        elif role in ("directed", "undirected", "bidirected") and word in _YES + _NO:
            if word in _YES or role != "bidirected":
                opposite = "undirected" if role == "directed" else "directed"
                claims[shown] = _WORDS[role if word in _YES else opposite]
        elif role is None:
            (claims if any_key and mark_of(word) else strays)[shown] = _mark_in(value) or word
        elif mark := _mark_in(value) or _keyed(word, role):
            claims[shown], is_named = mark, True
        elif role not in ("direction", "kind", "loose"):
            raise MarkError(f"has {shown}, which is no known mark: give type = directed or undirected")
        elif role != "loose":
            unknown = shown
    if ends:
        claims[" and ".join(shown for _, shown in ends.values())] = _from_ends(ends, plain)
    if plain not in (FORWARD, UNDIRECTED):
        # No format has such a mark as its default, so the file gave it outright.
        claims[f"the mark {plain}"] = plain
    return Reading(_agreed(claims, strays, plain), is_named, unknown)


def _keyed(word: str, role: str) -> str | None:
    if role == "marks" and word in _ENDS:
        raise MarkError("has marks of its own, as in a MAG or PAG: give plain arrows and undirected edges")
    return _ARROWS_AT[word] if role == "direction" and word in _ARROWS_AT else _KEYED_WORDS.get(word)


def _agreed(claims: dict[str, str], strays: dict[str, str], plain: str) -> str:
    if len(set(claims.values())) > 1:
        raise MarkError(f"has {' but '.join(claims)}, which disagree: keep one")
    mark = next(iter(claims.values()), plain)
    # Two arrows, under keys that may be the two ends, may be a bidirected edge.
    heads = [shown for shown in strays if "arrow" in shown.rpartition(" = ")[2].lower()]
    for shown in [shown for shown, stray in strays.items() if stray != mark] + heads[1:]:
        remedy = "rename the attribute to type if it is the kind of edge, and else remove it"
        raise MarkError(f"has {shown}, which may be an edge mark: {remedy}")
    return mark


def _from_ends(ends: dict[str, tuple[str, str]], plain: str) -> str:
    """The mark as Graphviz would draw it, but for the ends that are given outright."""
    words = {role: word for role, (word, _) in ends.items()}
    direction = words.get("dir", "forward" if plain == FORWARD else "none")
    if direction not in _DIRECTIONS:
        raise MarkError(f"has an unknown dir {excerpt(direction)}: use forward, back, both or none")
    tail, head = _DIRECTIONS[direction]
    if "dir" not in words and plain == FORWARD and words.get("arrowtail", "none") != "none":
        # Tetrad leaves out dir=both, without which Graphviz ignores the mark at the tail.
        if words.get("arrowhead") == "none" and "dot" not in words["arrowtail"]:
            raise MarkError("has an arrowtail with no dir, which is ambiguous: add dir=back or dir=none")
        tail = "<"
    drawn = {"tail": _drawn(tail, words.get("arrowtail")), "head": _drawn(head, words.get("arrowhead"))}
    for role in drawn.keys() & words.keys():
        if words[role] not in _ENDS:
            raise MarkError(f"has {ends[role][1]}, which is no known end of an edge: use tail or arrow")
        drawn[role] = _ENDS[words[role]]
    if words.keys() == {"tail"} and drawn["tail"] == ">":
        raise MarkError(f"has {ends['tail'][1]}, and no mark for its other end: give both")
    return _between(drawn["tail"], drawn["head"])


def _drawn(end: str, shape: str | None) -> str:
    """Graphviz draws any shape that it does not know as an arrowhead."""
    return end if end == "-" or shape is None else "o" if "dot" in shape else _ENDS.get(shape, end)
