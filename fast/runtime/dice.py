"""Random choices, each made from one 64-bit word: the next of SplitMix64, or of a script for verification."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.machine import Ints, high_product, shifted_right, wrapping_product, wrapping_sum

# The cells of the dice. While a script lasts, the state is the number of its words that have been used.
STATE, LENGTH, SCRIPT = range(3)
# The cells of each line of a script: a word, and the choice that it was taken for.
WORD, SIDES, FAVOURABLE, LINE_LENGTH = range(4)
ANY_SIDE = -1


def new_dice(state: int, script: Sequence[int] = ()) -> NDArray[np.int64]:
    dice = np.zeros(SCRIPT + LINE_LENGTH * len(script), np.uint64)
    dice[STATE], dice[LENGTH], dice[SCRIPT + WORD :: LINE_LENGTH] = state, len(script), script
    return dice.view(np.int64)


@jit.inline
def _word(dice: Ints, sides: int, favourable: int) -> int:
    if dice[LENGTH] > 0 and 0 <= dice[STATE] < dice[LENGTH]:
        line = SCRIPT + LINE_LENGTH * dice[STATE]
        dice[STATE] += 1
        dice[line + SIDES], dice[line + FAVOURABLE] = sides, favourable
        return dice[line + WORD]
    word = dice[STATE] = wrapping_sum(dice[STATE], -0x61C8864680B583EB)
    word = wrapping_product(word ^ shifted_right(word, 30), -0x40A7B892E31B1A47)
    word = wrapping_product(word ^ shifted_right(word, 27), -0x6B2FB644ECCEEE15)
    return word ^ shifted_right(word, 31)


@jit.inline
def roll(dice: Ints, sides: int) -> int:
    """A number below `sides`. The chance of each is within 2⁻⁶⁴ of 1 / sides."""
    return high_product(_word(dice, sides, ANY_SIDE), sides)


@jit.inline
def chance(dice: Ints, favourable: int, sides: int) -> bool:
    return high_product(_word(dice, sides, favourable), sides) < favourable


@jit.inline
def two_below(dice: Ints, sides: int) -> tuple[int, int]:
    """An ordered pair of different numbers."""
    first, second = roll(dice, sides), roll(dice, sides - 1)
    return first, second + (second >= first)
