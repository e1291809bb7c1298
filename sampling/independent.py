"""Where independent draws are worth making. Costs are counted, not timed, so every machine decides alike."""

from cpdagkit.fast.samplers.draws import WORK_A_SECOND, Draws, trial
from cpdagkit.sampling.settings import Settings
from cpdagkit.spec import SettingError
from cpdagkit.spec.samplers import Space
from cpdagkit.support.options import option

# A space is hopeless if this much work gives no draw.
_PATIENCE = 2 * WORK_A_SECOND
# Exactness is worth this much work for each graph, even where a chain would be quicker.
_AFFORDABLE = WORK_A_SECOND // 5
_WORK_A_STEP = 30


def make_draws(settings: Settings, seed: int) -> Draws:
    space = settings.space
    tried = trial(space, _PATIENCE)
    if tried is None:
        method = "uniform" if space.allowed is None else "exact"
        raise SettingError(
            "independent draws are hopeless on this space, where nearly every random DAG has to be thrown "
            f"away: use a chain, with {option('method', method)}"
        )
    return Draws(tried, seed, settings.start)


def is_practical(space: Space, rival_steps: int) -> bool:
    """Whether to prefer a draw to this many steps of the uniform chain."""
    worth = max(_AFFORDABLE, _WORK_A_STEP * rival_steps)
    # The same attempts come first whatever the budget, so `make_draws` accepts whatever this does.
    return trial(space, min(2 * worth, _PATIENCE)) is not None
