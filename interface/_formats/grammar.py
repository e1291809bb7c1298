"""Parsing with lark, with the limits enforced on the way and errors in the user's terms."""

from collections.abc import Iterator
from functools import cache

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken
from lark.lark import PostLex

from cpdagkit._formats.source import Source, excerpt
from cpdagkit.spec.limits import MAX_NESTING


class _TooDeepError(Exception):
    pass


class _Watch(PostLex):
    """Stops the parser as soon as the input is nested too deeply, and not once its whole tree is built."""

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        depth = 0
        for token in stream:
            if token.type in ("LBRACE", "RBRACE"):
                depth += 1 if token.type == "LBRACE" else -1
                if depth > MAX_NESTING:
                    raise _TooDeepError(token.line)
            yield token


@cache
def _parser(grammar: str) -> Lark:
    return Lark(grammar, parser="lalr", postlex=_Watch(), maybe_placeholders=False)


def parse_tree(grammar: str, source: Source, language: str) -> Tree[Token]:
    try:
        return _parser(grammar).parse(source.text)
    except _TooDeepError as error:
        raise source.too_deep(error.args[0]) from None
    except UnexpectedToken as error:
        if error.token.type == "$END":
            raise source.cut_short(f"the {language} graph is not closed") from None
        offset = error.token.start_pos or 0
    except UnexpectedCharacters as error:
        offset = error.pos_in_stream or 0
    if source.text.find("}", offset) < 0 and not source.text[:offset].rstrip().endswith("}"):
        raise source.cut_short(f"the {language} graph is not closed")
    rest = excerpt(source.text[offset : offset + 50].partition("\n")[0])
    remedy = "correct it, put an unusual name in double quotes, and keep one graph in each file"
    raise source.error(source.line_at(offset), f"{language} does not allow {rest} here: {remedy}")
