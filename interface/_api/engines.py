"""Choosing an engine by its name."""

from typing import Literal, TypeAlias

from cpdagkit.spec import Engine, SettingError

EngineName: TypeAlias = Literal["fast", "reference"]


def get_engine(name: str) -> Engine:
    """The engine of that name, imported on first use."""
    if name == "fast":
        from cpdagkit import fast

        return fast
    if name == "reference":
        from cpdagkit import reference

        return reference
    raise SettingError(f"there is no engine {name!r}: use 'fast' or 'reference'")
