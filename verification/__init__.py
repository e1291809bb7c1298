"""Exhaustive checks of the specification's claims, and of the code that implements it."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

# Imported on first use, because most of them bring numba with them.
_LAZY = {
    "ClaimResult": "runner.report",
    "ProofReport": "proofs.prove",
    "Recheck": "runner.recheck",
    "Report": "runner.report",
    "claim_ids": "runner.shards",
    "prove": "proofs.prove",
    "recheck": "runner.recheck",
    "verify": "runner.verify",
}

if TYPE_CHECKING:
    from cpdagkit.verification.proofs.prove import ProofReport, prove
    from cpdagkit.verification.runner.recheck import Recheck, recheck
    from cpdagkit.verification.runner.report import ClaimResult, Report
    from cpdagkit.verification.runner.shards import claim_ids
    from cpdagkit.verification.runner.verify import verify
else:

    def __getattr__(name):
        if name not in _LAZY:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(_import_module(f"{__name__}.{_LAZY[name]}"), name)

    def __dir__():
        return __all__


__all__ = ["ClaimResult", "ProofReport", "Recheck", "Report", "claim_ids", "prove", "recheck", "verify"]
