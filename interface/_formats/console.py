"""Stripping what a console prints around a value: prompts, titles, footers and the rules of a table.

Every line stays where it was, so that messages point to the right one.
"""

import re
from dataclasses import replace

from cpdagkit._formats.listings import STRING, refuse_elided, split_edge, unquoted
from cpdagkit._formats.source import Source, end_of
from cpdagkit._formats.stray_syntax import MARK

# More than this is saved by a program, and not copied from a screen.
LONGEST_PASTE = 2**22

# A command, with the lines that continue it. `> a -> b` is more likely a quotation.
_COMMANDS = re.compile(
    r"(?:\s*+(?:>>>|>|\$|In \[\d++\]:)(?! \S++ -[->])(?: [^\n]*+)?\n"
    r"(?: *+(?:\.\.\.:?|\+)(?: [^\n]*+)?\n)*+)*+"
    r"(?:\s*+Out ?\[\d++\]:)?"
)
_CALLS = re.compile(r"(?:\s*+[\w.:]++(?: <- [\w.:]++)?(?:\([^\n]*+)?\n)*+")
_PROMPT = re.compile(r">>>|>|\$|In \[[\d ]*+\]:")
_TITLE = re.compile(
    r"""\s*+(?:Adjacency\ Matrix\ 'amat'[^\n]*?\ of\ type\ \W++(?P<amat>\w++)[^\n]*+  # pcalg
    |(?P<sparse>\d++\ x\ \d++\ (?:\w++\ )?Matrix\ of\ class)[^\n]*+(?:\s*+\[\[\ suppressing[^\n]*+)?
    |shape:\ \(\d++,\ \d++\)  # polars
    |<\w++Array>)(?=\n)  # pandas""",
    re.VERBOSE,
)
_FOOTER = re.compile(r"\[\d++ rows x \d++ columns\]|(?:Name: [^\n]*?, )?(?:Length: \d++, )?dtype: [\w\[\]]++")
_OMISSION = re.compile(r"\[ reached |^ *+# [ℹi…\.]++ (?:with )?[\d,]++ more (?:row|variable)", re.MULTILINE)
_IMPLIED = {"cpdag": "pcalg", "pag": "endpoint"}
_RULE = r"[-=+|: \u2500-\u257f]"
_BOXED = re.compile(rf"\s*+(?:[^\n]*+\n)?(?=[^\n]*?[|+\u2500-\u257f])(?=[^\n]*?[-=─═━]{{2}}){_RULE}++\n")
_RULES = re.compile(rf"^(?:│ --- [^\n]*+\n│[^\n]*+|{_RULE}++)$", re.MULTILINE)
_ONE_STRING = re.compile(rf"\s*+(?:\[1\] )?({STRING})\s*+")
_NETWORK = re.compile(
    r"(\s*+[^\n]*?Bayesian network[^\n]*+\s++model:)(\s*+\[[^\n]*+(?:\s++\[[^\n]*+)*+)(.*)", re.DOTALL
)


def unframed(source: Source) -> Source:
    """The value alone. What its title says of a matrix's convention is kept."""
    if len(source.text) > LONGEST_PASTE:
        return source
    text = _without_commands(_without_prefixes(source.text))
    # A web page keeps its alignment with spaces that do not break.
    if "\xa0" in text and (_TITLE.match(spaced := text.replace("\xa0", " ")) or _NETWORK.match(spaced)):
        text = spaced
    if omission := _OMISSION.search(text):
        raise source.elided(text.count("\n", 0, omission.start()) + 1)
    if title := _TITLE.match(text):
        text = _blank(title[0]) + text[title.end() :]
        source = replace(source, convention=source.convention or _IMPLIED.get(title["amat"]))
        if title["amat"] or title["sparse"]:
            text = re.sub(r"(?<= )[.|](?!\S)", lambda sign: "0" if sign[0] == "." else "1", text)
    before, _, last = text.rstrip().rpartition("\n")
    if footer := before and _FOOTER.fullmatch(last.strip()):
        text = before + "\n"
    if boxed := _BOXED.match(text):
        text = re.sub("[│┆┃]", "|", _RULES.sub(lambda rule: _blank(rule[0]), text))
    if title or footer or boxed:
        refuse_elided(replace(source, text=text))
    if not text.strip():
        raise source.error(None, "there is a console's prompt or title, but no value: copy its output too")
    return replace(source, text=_model_of(_content_of(text), source))


def _blank(text: str) -> str:
    return "\n" * text.count("\n")


def _without_prefixes(text: str) -> str:
    """knitr puts `##` before each line of output, and reprex `#>`, below the calls that printed it."""
    if re.fullmatch(r"(?:\s*+##(?: [^\n]*+)?(?:\n|\Z))++\s*+", text):
        return re.sub(r"(?m)^ *+## ?", "", text)
    output = text[end_of(_CALLS, text) :]
    if re.fullmatch(r"(?:\s*+#>[^\n]*+)++\s*+", output):
        return _blank(text[: len(text) - len(output)]) + re.sub(r"(?m)^ *+#> ?", "", output)
    return text


def _without_commands(text: str) -> str:
    commands = _COMMANDS.match(text)
    if commands is None or not commands[0]:
        return text
    # Spaces stand in for `Out[1]:`, since what follows it may be aligned with the next line.
    text = _blank(commands[0]) + " " * len(commands[0].rpartition("\n")[2]) + text[commands.end() :]
    before, _, last = text.rstrip().rpartition("\n")
    return before + "\n" if _PROMPT.fullmatch(last) else text


def _content_of(text: str) -> str:
    """A whole graph may be printed as one string, with its line ends escaped."""
    string = _ONE_STRING.fullmatch(text)
    content = unquoted(string[1]) if string else ""
    is_whole = "\n" in content or "{" in content or (MARK.search(content) and not split_edge(content))
    return content + "\n" if is_whole and MARK.search(content) else text


def _model_of(text: str, source: Source) -> str:
    """The model string in a network that bnlearn has printed."""
    network = _NETWORK.match(text)
    if network is None:
        return text
    title, model, summary = network.groups()
    line = title.count("\n") + 1
    if re.match(r"\s*+\[(?:partially directed|undirected) graph\]", model):
        problem = "bnlearn prints no edges for a network with undirected ones"
        raise source.error(line, f"{problem}: copy the output of arcs() or amat() instead")
    count = re.match(r"\s*+nodes: ++(\d{1,9})", summary)
    if count and int(count[1]) != model.count("["):
        problem = f"the network has {count[1]} nodes, and its model lists {model.count('[')}"
        raise source.error(line, f"{problem}: copy the output of modelstring() instead")
    return _blank(title) + model + "\n"
