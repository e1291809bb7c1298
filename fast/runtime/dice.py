"""Random choices: SplitMix64, or a script that lets verification walk through every sequence of choices."""

import numpy as np
from numpy.typing import NDArray

from cpdagkit.fast.runtime import jit
from cpdagkit.fast.runtime.machine import Ints, high_product, shifted_right, wrapping_product, wrapping_sum

# The cells of the dice. A script has, for each choice, the answer and the number of possible answers.
STATE, SCRIPTED, USED, NUMERATOR, DENOMINATOR, SCRIPT = range(6)
LONGEST_SCRIPT = 8


def new_dice(state: int) -> NDArray[np.int64]:
    dice = np.zeros(SCRIPT + 2 * LONGEST_SCRIPT, np.int64)
    dice.view(np.uint64)[STATE] = state
    return dice


@jit.inline
def _word(dice: Ints) -> int:
    word = dice[STATE] = wrapping_sum(dice[STATE], -0x61C8864680B583EB)
    word = wrapping_product(word ^ shifted_right(word, 30), -0x40A7B892E31B1A47)
    word = wrapping_product(word ^ shifted_right(word, 27), -0x6B2FB644ECCEEE15)
    return word ^ shifted_right(word, 31)


@jit.inline
def _follow_script(dice: Ints, answers: int, sides: int) -> int:
    cell = SCRIPT + 2 * dice[USED]
    dice[USED] += 1
    dice[DENOMINATOR] *= sides
    dice[cell + 1] = answers
    return dice[cell]


@jit.inline
def roll(dice: Ints, sides: int) -> int:
    """A number below `sides`. The chance of each is within 2⁻⁶⁴ of 1 / sides."""
    if dice[SCRIPTED]:
        return _follow_script(dice, sides, sides)
    return high_product(_word(dice), sides)


@jit.inline
def chance(dice: Ints, favourable: int, sides: int) -> bool:
    if dice[SCRIPTED]:
        yes = _follow_script(dice, 2, sides) == 1
        dice[NUMERATOR] *= favourable if yes else sides - favourable
        return yes
    return high_product(_word(dice), sides) < favourable


@jit.inline
def two_below(dice: Ints, sides: int) -> tuple[int, int]:
    """An ordered pair of different numbers."""
    first, second = roll(dice, sides), roll(dice, sides - 1)
    return first, second + (second >= first)
