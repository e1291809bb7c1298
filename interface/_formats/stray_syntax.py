"""A name that holds an edge mark, or stray brackets or quotes, is a sign of the wrong reader."""

import re
from collections.abc import Mapping
from itertools import islice

from cpdagkit._formats.source import Source, excerpt

# An edge mark inside a string. One with a circle, or a long dash, needs a space on either side.
MARK = re.compile(r"(?<=\s)(?:[<o]-{1,3}[>o]?|-{1,3}[>o]|[—–−])(?=\s)|<-++>?|-++>|--++|[→←↔⟶⟵⟷]")
# Arrows that editors and fonts put for those. Upright ones are left out, since `IL6↑` is a name.
_OTHER_ARROW = re.compile("[↚-↞↠↢-↤↦⇄⇆⇋-⇐⇒⇔⇠⇢⇦⇨➔➙-➯⟸-⟿⬅⮕]")
_ENCLOSED = re.compile(r"""\([^()\[\]{}'"]*+\)|\[[^()\[\]{}'"]*+\]|\{[^()\[\]{}'"]*+\}""")
# An apostrophe after a letter is a prime, or part of a word.
_STRAY = re.compile(r"""[()\[\]{}]|\A['"‘“]""")
_A_MARK = "an edge mark"
_LONGEST = 1000
# Each search for a quoted name may pass over the whole text.
_MOST_CHECKED = 30


def syntax_in(name: str) -> str | None:
    """What a name holds that is more likely the syntax of some format. `f(x)` and `x[1]` hold none."""
    if name.isalnum():
        return None
    name = name[:_LONGEST]
    if MARK.search(name) or _OTHER_ARROW.search(name):
        return _A_MARK
    for _ in range(3):
        name = _ENCLOSED.sub("_", name)
    return "a stray bracket or quote" if _STRAY.search(name) else None


def doubt_names(names: Mapping[str, int | None], source: Source, *, is_sure: bool) -> None:
    """Check a table's names, each with its line. With `is_sure`, a header has shown its layout."""
    is_sure = is_sure or source.format is not None
    odd = {name: what for name in names if (what := syntax_in(name))} if source.text else {}
    for name, what in islice(odd.items(), _MOST_CHECKED):
        is_quoted = '"' + name.replace('"', '""') + '"' in source.text
        if is_quoted and (is_sure or what != _A_MARK):
            continue
        if source.format is None and (not is_sure or len(odd) == len(names)):
            raise source.unknown(names[name], f"as a table it has the name {excerpt(name)}, with {what}")
        remedy = "put it in double quotes if it is one, and else correct it"
        source.guess(names[name], f"{excerpt(name)} is taken as a name", f"it holds {what}", remedy)
        return
