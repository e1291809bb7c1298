"""Getting the outcomes of shards, from disk, this machine or a cluster."""

import logging
import os
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import TypeAlias

from cpdagkit.spec.limits import require_within, whole_number
from cpdagkit.support.cores import usable_cores
from cpdagkit.verification.runner.cluster import require_usable, run_on_cluster
from cpdagkit.verification.runner.code import source_hash
from cpdagkit.verification.runner.cost import duration
from cpdagkit.verification.runner.local import run_here
from cpdagkit.verification.runner.report import Ledger
from cpdagkit.verification.runner.shards import Task, digest, plan
from cpdagkit.verification.runner.work_folder import WorkFolder

FilePath: TypeAlias = str | os.PathLike[str]
OnProgress: TypeAlias = Callable[[int, int], None]

_MOST_JOBS = 1024
_NOTICE_SECONDS = 60

_log = logging.getLogger("cpdagkit")


@dataclass(frozen=True)
class Runner:
    jobs: int | None = None
    scheduler: str | None = None
    work_dir: FilePath | None = None
    on_progress: OnProgress | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None:
            require_within("jobs", whole_number("the number of jobs", self.jobs, 1), _MOST_JOBS)
        source_hash()

    def plan(self, task: Task) -> list[str]:
        """The shards. Listing them can take a minute, so a wrong address is reported first."""
        if self.scheduler is not None:
            require_usable(self.scheduler)
        if task.p > 8:
            _log.info("Listing the skeletons on %d vertices. This takes about a minute.", task.p)
        return plan(task)

    def run(self, task: Task, shards: Sequence[str]) -> Ledger:
        ledger = Ledger(task)
        folder = None if self.work_dir is None else WorkFolder(self.work_dir, task)
        for outcome in folder.finished(shards) if folder else ():
            ledger.add(outcome)
        # Shards differ greatly in cost. In a scrambled order, the rate so far predicts the time left.
        left = sorted((shard for shard in shards if shard not in ledger.digests), key=_turn)
        if self.scheduler is None:
            outcomes = run_here(task, left, self.jobs or usable_cores())
        else:
            outcomes = run_on_cluster(task, left, self.scheduler)
        show = self._progress(len(left))
        with closing(outcomes):
            show(0)
            for done, outcome in enumerate(outcomes, 1):
                if folder:
                    folder.keep(outcome)
                ledger.add(outcome)
                show(done)
        return ledger

    def _progress(self, total: int) -> Callable[[int], None]:
        """Besides the callback, a notice once a minute, for logs that show no bar."""
        start = noticed = time.monotonic()

        def show(done: int) -> None:
            nonlocal start, noticed
            now = time.monotonic()
            if done <= 1:
                # The first shard includes compilation.
                start = noticed = now
            elif now - noticed > _NOTICE_SECONDS and done < total:
                noticed, left = now, (now - start) / (done - 1) * (total - done)
                _log.info("%d of %d shards done, about %s left.", done, total, duration(left))
            if self.on_progress:
                self.on_progress(done, total)

        return show


def _turn(shard: str) -> tuple[bool, str]:
    """The shards over a whole space are the longest, so they start first."""
    return shard.startswith(("states.", "graphs.")), digest(shard)
