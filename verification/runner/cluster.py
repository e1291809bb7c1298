"""Running shards on Dask distributed. Dask moves the work of a lost worker to the others."""

import logging
import time
import warnings
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError
from contextlib import closing, suppress
from functools import lru_cache
from itertools import islice
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any

from cpdagkit.spec import SettingError
from cpdagkit.support.options import option

# The scheduler imports this module to read the tasks, and has no use for numba.
if TYPE_CHECKING:
    from cpdagkit.verification.claims.claim import Setting
    from cpdagkit.verification.runner.shards import Outcome, Task

CONNECT_SECONDS = 10
PATIENCE_SECONDS = 60
_IN_FLIGHT = 4096

_log = logging.getLogger("cpdagkit")


def run_on_cluster(task: "Task", shards: Sequence[str], address: str) -> "Generator[Outcome]":
    from cpdagkit.verification.runner.code import source_hash

    client = _connect(address)
    finished: SimpleQueue[Any] = SimpleQueue()
    waiting = iter(shards)
    running: set[Any] = set()
    try:
        _require_same_code(client, source_hash())
        for _ in shards:
            for shard in islice(waiting, _IN_FLIGHT - len(running)):
                future = client.submit(_run_remotely, tuple(task), shard, source_hash(), pure=False)
                running.add(future)
                future.add_done_callback(finished.put)
            outcome = None
            while outcome is None:
                future = _next(client, finished)
                if (outcome := _result(future)) is None:
                    future.add_done_callback(finished.put)
            running.remove(future)
            yield outcome
    except (CancelledError, OSError) as error:
        raise ConnectionError(
            f"lost the scheduler at {address} ({str(error) or 'it cancelled the work'}): "
            f"run again, with the same {option('work_dir')} to keep the finished shards"
        ) from None
    finally:
        with suppress(OSError):
            client.close(timeout=1)


def require_usable(address: str) -> None:
    with closing(_connect(address)) as client:
        _require_same_versions(client)


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise SettingError(f'{option("scheduler")} needs Dask: pip install "cpdagkit[cluster]"') from None
    dask: Any = distributed
    try:
        # Given no address, Dask would start a cluster of its own.
        if not isinstance(address, str) or not address.strip():
            raise ValueError("the address is empty")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", dask.versions.VersionMismatchWarning)  # Ours says what to do.
            return dask.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, OverflowError, RuntimeError) as error:
        raise SettingError(
            f"cannot reach a Dask scheduler at {address!r:.200} ({error}): "
            "start one with `dask scheduler`, and give the address that it prints, such as tcp://HOST:8786"
        ) from None


def _require_same_versions(client: Any) -> None:
    """Dask answers this itself, so it is safe to ask before any Python of ours is sent."""
    found = client.get_versions(packages=["cpdagkit"])
    ours = _versions(found["client"])
    workers = {f"the worker {address}": answer for address, answer in sorted(found["workers"].items())}
    for who, answer in {f"the scheduler {client.scheduler.address}": found["scheduler"], **workers}.items():
        for name, theirs in _versions(answer).items():
            if theirs != ours[name]:
                has = f"has no {name}" if theirs is None else f"runs {name} {theirs}"
                raise SettingError(f"{who} {has}: install {name} {ours[name]} there, and restart it")


def _versions(answer: dict[str, Any]) -> dict[str, str | None]:
    packages = answer["packages"]
    return {"Python": ".".join(packages["python"].split(".")[:2]), "cpdagkit": packages["cpdagkit"]}


def _require_same_code(client: Any, ours: str) -> None:
    for worker, theirs in sorted(client.run(_remote_hash, on_error="return").items()):
        if theirs != ours and not isinstance(theirs, OSError):
            raise _other_code(worker, theirs, ours)


def _remote_hash() -> str:
    """It travels by name. A lambda would travel as bytecode, which crashes any other Python."""
    from cpdagkit.verification.runner.code import source_hash

    return source_hash()


def _other_code(worker: str, theirs: object, ours: str) -> SettingError:
    found = f"its source hash is {theirs:.12}" if isinstance(theirs, str) else repr(theirs)
    return SettingError(
        f"the worker {worker} runs other code ({found}; ours is {ours:.12}): "
        "install the same cpdagkit there, and restart it"
    )


def _next(client: Any, finished: "SimpleQueue[Any]") -> Any:
    deserted_since = None
    while True:
        with suppress(Empty):
            return finished.get(timeout=1)
        if client.status != "running":
            raise ConnectionError("the connection closed")
        if client.nthreads():
            deserted_since = None
        elif deserted_since is None:
            deserted_since = time.monotonic()
            _log.info("The scheduler has no workers. Waiting %d seconds for one.", PATIENCE_SECONDS)
        elif time.monotonic() - deserted_since > PATIENCE_SECONDS:
            raise SettingError(
                f"the scheduler has had no workers for {PATIENCE_SECONDS} seconds: "
                f"start some with `dask worker {client.scheduler.address}`"
            )


def _result(future: Any) -> "Outcome | None":
    """None if the outcome was lost with its worker, and is being computed again."""
    from distributed import KilledWorker

    try:
        outcome: Outcome = future.result(timeout=5)
    except TimeoutError:
        return None
    except KilledWorker as error:
        raise SettingError(
            f"a shard ended every worker that ran it ({error}): give them more memory"
        ) from None
    return outcome


def _run_remotely(fields: tuple[int, str, tuple[str, ...]], shard: str, wanted: str) -> "Outcome":
    """Each shard checks the code again, because a worker can join at any time."""
    from distributed import get_worker

    from cpdagkit.verification.runner.code import source_hash
    from cpdagkit.verification.runner.shards import Task, run_shard

    if source_hash() != wanted:
        raise _other_code(get_worker().address, source_hash(), wanted)
    task = Task(fields[0], fields[1], tuple(fields[2]))
    return run_shard(task, _setting(task), shard)


@lru_cache(1)
def _setting(task: "Task") -> "Setting":
    from cpdagkit.verification.runner.shards import setting_of

    return setting_of(task)
