"""Faults in the answers of the probe, for testing that claims can fail."""

from types import SimpleNamespace

from cpdagkit.fast import probe
from cpdagkit.verification.runner.shards import failures


def is_caught(claim, name, change):
    """Whether the claim fails on four vertices once the answers of a function are changed in place."""

    def changed(*arguments, **options):
        found = getattr(probe, name)(*arguments, **options)
        change(found, *arguments, **options)
        return found

    failed, example = next(failures(4, SimpleNamespace(**{**vars(probe), name: changed}), [claim]))
    return (failed, len(example.graph)) == (claim, 4)
