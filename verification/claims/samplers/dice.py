"""The random words, and the choices that are made from them."""

from collections.abc import Iterator
from itertools import product

from cpdagkit.spec.rules import implements
from cpdagkit.verification.claims.claim import Claim, Example, Setting, Suite, Tally
from cpdagkit.verification.claims.samplers.moves import JUDGE, LARGEST

_WORDS = 2**64
_LARGE = (2**16 + 1, 3 * 20_000**2, 2**32, 2**32 + 1, 10**18, 2**63 - 1)
_SEEDS = (0, 1, 2013, 2**32, 2**63 - 1, 2**63, 2**64 - 1)
_Question = tuple[int, int | None]


@implements("random-choices")
def splitmix64(state: int) -> Iterator[int]:
    while True:
        z = state = (state + 0x9E3779B97F4A7C15) % _WORDS
        z = (z ^ z // 2**30) * 0xBF58476D1CE4E5B9 % _WORDS
        z = (z ^ z // 2**27) * 0x94D049BB133111EB % _WORDS
        yield z ^ z // 2**31


def end_words(side: int, sides: int) -> tuple[int, int]:
    """The least and the greatest word that show this side."""
    return -(-side * _WORDS // sides), ((side + 1) * _WORDS - 1) // sides


def _tally(setting: Setting, asked: list[tuple[_Question, int]], answers: list[int], source: str) -> Tally:
    notes = []
    for ((sides, favourable), word), answer in zip(asked, answers, strict=True):
        side = word * sides // _WORDS
        if answer != (side if favourable is None else side < favourable):
            choice = f"a choice among {sides}" if favourable is None else f"a chance of {favourable}/{sides}"
            notes.append(f"{choice} gives {answer} where {source} has the word {word:#018x}")
    return Tally(len(asked), len(notes), Example((0,) * setting.p, (), notes[0]) if notes else None)


def _choices(setting: Setting) -> Tally:
    dice = [(sides, range(sides)) for sides in range(1, 3 * setting.p**2)]
    dice += [(sides, range(0, sides, sides // 3 - 1)) for sides in _LARGE]
    asked = [
        ((sides, favourable), word)
        for sides, shown in dice
        for side in shown
        for favourable, word in product((None, side, side + 1), end_words(side, sides))
    ]
    questions, script = zip(*asked, strict=True)
    return _tally(setting, list(asked), setting.probe.choices(questions, script=script), "the script")


def _generator(setting: Setting) -> Tally:
    questions: list[_Question] = [(2**63 - 1, None), (5, 4), (2, 1), (7, None)] * 10 * setting.p
    asked = [pair for seed in _SEEDS for pair in zip(questions, splitmix64(seed), strict=False)]
    answers = [answer for seed in _SEEDS for answer in setting.probe.choices(questions, seed)]
    return _tally(setting, asked, answers, "SplitMix64")


SUITE: Suite[Setting] = Suite(
    "dice",
    lambda p: "a sample of random choices",
    lambda p: ["all"],
    lambda setting, part: [setting],
    [
        Claim(
            "fast-choices",
            "A random choice is made rightly from the least and the greatest word of each outcome.",
            _choices,
            about="code",
            up_to=LARGEST,
            sample=(1, "every choice among fewer than 3p² things, and some among more"),
        ),
        Claim(
            "fast-generator",
            "From a seed, the choices are those of the words of SplitMix64.",
            _generator,
            about="code",
            up_to=LARGEST,
            sample=(1, f"the first 40p words of {len(_SEEDS)} seeds"),
        ),
    ],
    JUDGE,
)
