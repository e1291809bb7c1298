"""The structure of a Bayesian network in BIF. Its tables are skipped."""

from typing import Any

from cpdagkit._formats.builder import FORWARD, Builder
from cpdagkit._formats.grammar import parse_tree
from cpdagkit._formats.source import BLOCK_COMMENT, Source
from cpdagkit.spec import PDAG
from cpdagkit.spec.names import show

_GAP = rf"(?:\s++|\/\/[^\n]*+|{BLOCK_COMMENT}|[#%][^\n{{}})]*+(?=\n|\Z))++"
_NAME = r'"[^"\n]*+"|(?!\/\*)[^\s"(){}|,]++(?:[ \t]++(?!\/[\/*])[^\s"(){}|,]++)*+'
_BODY = rf'\{{(?:[^{{}}"\/]++|"[^"\n]*+"|\/\/[^\n{{}}]*+|{BLOCK_COMMENT}|"|\/(?!\*)|\{{[^{{}}]*+\}})*+\}}'
_GRAMMAR = rf"""
start: (network | variable | probability)+
network: "network"i NAME? _BODY
variable: "variable"i NAME _BODY
probability: "probability"i "(" NAME ("|"? NAME (","? NAME)*)? ")" _BODY
NAME: /{_NAME}/
_BODY: /{_BODY}/
GAP.2: /{_GAP}/
%ignore GAP
"""


def read(source: Source) -> PDAG:
    _limit(source)
    blocks: list[Any] = parse_tree(_GRAMMAR, source, "BIF").children
    builder = Builder(source)
    for block in blocks:
        if block.data == "variable":
            builder.declare(block.children[0].strip('"'), block.children[0].line)
    waiting = dict.fromkeys(builder.position)
    for block in blocks:
        if block.data == "probability":
            line = block.children[0].line
            child, *parents = (name for token in block.children for name in _names(token, builder))
            for name in (child, *parents):
                builder.require_declared(name, line)
            if child not in waiting:
                raise source.error(line, f"{show(child)} has a second probability block: keep one", [child])
            del waiting[child]
            for parent in parents:
                builder.join(parent, FORWARD, child, line)
    if waiting:
        raise source.cut_short(f"{show(next(iter(waiting)))} has no probability block")
    return builder.graph()


def _limit(source: Source) -> None:
    """Count the variables and the parents ahead of the parser, which is slow."""
    named = rf"(?:{_GAP})?(?:{_NAME})"
    others = rf"{_GAP}|{_BODY}|(?i:probability)|(?i:network)(?:{named})?"
    family = rf"\((?:{_GAP}|[|,]++|{_NAME})*+\)"
    source.limit_vertices(rf"(?i:variable){named}", f"{others}|{family}", str)
    skip = rf"{others}|(?:\(|(?i:variable)){named}|(?:\{{|/\*)[\s\S]*"
    source.limit_edges(rf"[|,]?\s*+(?!{_GAP})(?:{_NAME})", signs='|,"', skip=skip)


def _names(token: str, builder: Builder) -> list[str]:
    """Old files put only spaces between names, and newer ones may have spaces within them."""
    name = token.strip('"')
    return [name] if name in builder.position or token[0] == '"' else name.split()
