"""The real attempt on every sequence of random choices, for `cpdagkit.verification`."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.dice import ANY_SIDE, FAVOURABLE, LINE_LENGTH, SCRIPT, SIDES, STATE, WORD, new_dice
from cpdagkit.fast.runtime.machine import Floats, Ints, bare, shifted_left
from cpdagkit.fast.samplers.attempt import FRACTIONS, Draft, Law, attempt
from cpdagkit.fast.samplers.attempts import write_edges
from cpdagkit.fast.samplers.draws import Bench
from cpdagkit.fast.samplers.layers import prepare
from cpdagkit.spec.samplers import Space

# How far inside an interval of words its two ends are tried, as a share of all words.
_MARGIN = 2.0**-46
_LONGEST = 64
_GIVEN_UP, _UNSTEADY = -1, -2


class Attempts(NamedTuple):
    """The chance of each outcome, by its code: bit a × p + b is set for a → b, and both ways for a − b.

    `unsteady` is the chance of sequences whose outcome changed between the ends of their intervals.
    """

    codes: NDArray[np.int64]
    chances: NDArray[np.float64]
    unsteady: float
    log_odds: float


def attempt_outcomes(space: Space) -> Attempts:
    """For at most five vertices."""
    prepared = prepare(space)
    assert prepared is not None
    room = 2**20
    codes, chances = np.empty(room, np.int64), np.empty(room)
    keys, dice = np.empty(_LONGEST, np.int64), new_dice(0, [0] * _LONGEST)
    lows, highs = np.zeros((2, _LONGEST))
    found = _outcomes(prepared.law, Bench(prepared.law).draft, dice, keys, lows, highs, codes, chances, room)
    codes, chances = codes[:found], chances[:found]
    steady = codes != _UNSTEADY
    return Attempts(codes[steady], chances[steady], float(chances[~steady].sum()), prepared.log_odds)


@jit.entry
def _outcomes(
    tables: Law,
    memory: Draft,
    dice: Ints,
    keys: Ints,
    lows: Floats,
    highs: Floats,
    codes: Ints,
    chances: Floats,
    room: int,
) -> int:
    """Choice i takes a word between the fractions `lows[i]` and `highs[i]`. They turn like an odometer."""
    law, draft, dice, keys = bare(tables), bare(memory), bare(dice), bare(keys)
    lows, highs, found = bare(lows), bare(highs), 0
    while found < room:
        code = _outcome(law, draft, dice, keys, lows, _MARGIN)
        used, chance = dice[STATE], 1.0
        for i in range(used):
            highs[i] = _interval_end(dice, i, lows[i] + _MARGIN)
            chance *= highs[i] - lows[i]
        steady = _outcome(law, draft, dice, keys, highs, -_MARGIN) == code and dice[STATE] == used
        for i in range(used):
            steady &= _interval_end(dice, i, highs[i] - _MARGIN) == highs[i]
        if code != _GIVEN_UP or not steady:
            codes[found], chances[found] = code if steady else _UNSTEADY, chance
            found += 1
        while used > 0 and highs[used - 1] == 1:
            used -= 1
            lows[used] = 0.0
        if used == 0:
            break
        lows[used - 1] = highs[used - 1]
    return found


@jit.kernel
def _outcome(law: Law, draft: Draft, dice: Ints, keys: Ints, fractions: Floats, margin: float) -> int:
    p, code = law.size, 0
    dice[STATE] = 0
    # No attempt makes more choices than this.
    for i in range(p * (p - 1) // 2 + 4 * p):
        dice[SCRIPT + LINE_LENGTH * i + WORD] = shifted_left(int((fractions[i] + margin) * FRACTIONS), 11)
    if not attempt(law, draft, dice):
        return _GIVEN_UP
    for i in range(write_edges(p, draft, keys)):
        arrow = keys[i] - p * p
        code |= 1 << keys[i] if arrow < 0 else 1 << arrow | 1 << arrow % p * p + arrow // p
    return code


@jit.inline
def _interval_end(dice: Ints, choice: int, fraction: float) -> float:
    line = SCRIPT + LINE_LENGTH * choice
    sides, favourable = dice[line + SIDES], dice[line + FAVOURABLE]
    end = (int(fraction * sides) + 1 if favourable == ANY_SIDE else favourable) / sides
    return end if fraction < end < 1 - _MARGIN else 1.0
