"""Running shards on this machine.

Kernels release the GIL, so threads use every core and compile once. The reference is plain Python, so with
it each thread hands its shards to a process of its own. At five vertices the claims on the public functions
keep the GIL busy. They stay here, where the caller's functions are, and those on the samplers get a process.
"""

import json
import os
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from queue import Empty, SimpleQueue

from cpdagkit.verification.claims import samplers
from cpdagkit.verification.runner.shards import Outcome, Task, run_shard, setting_of, suite_of

Worker = Callable[[str], Outcome]


def run_here(task: Task, shards: Sequence[str], jobs: int) -> Generator[Outcome]:
    """The outcomes, as they finish. The calling thread only waits, so Ctrl-C reaches it at once."""
    count = min(jobs, len(shards))
    crowded = count > 1 and task == Task(5)
    aside = deque(shard for shard in shards if crowded and suite_of(shard)[0] in samplers.SUITES)
    waiting = deque(shard for shard in shards if shard not in aside)
    finished: SimpleQueue[Outcome | BaseException] = SimpleQueue()

    def start(worker: Worker, queue: deque[str]) -> None:
        stack.callback(queue.clear)
        threading.Thread(target=_work, args=(worker, queue, finished), daemon=True).start()

    with ExitStack() as stack:
        if aside:
            start(stack.enter_context(_process(task)), aside)
        for _ in range(count):
            worker: Worker = partial(run_shard, task, setting_of(task))
            if task.oracle == "reference" and count > 1:
                worker = stack.enter_context(_process(task))
            start(worker, waiting)
        for _ in shards:
            yield _next(finished)


def _work(worker: Worker, waiting: deque[str], finished: "SimpleQueue[Outcome | BaseException]") -> None:
    while True:
        try:
            shard = waiting.popleft()
        except IndexError:
            return
        try:
            finished.put(worker(shard))
        except BaseException as error:
            finished.put(error)
            return


def _next(finished: "SimpleQueue[Outcome | BaseException]") -> Outcome:
    while True:
        # Without a timeout, Windows would not deliver Ctrl-C.
        with suppress(Empty):
            found = finished.get(timeout=0.2)
            if isinstance(found, BaseException):
                raise found
            return found


@contextmanager
def _process(task: Task) -> Iterator[Worker]:
    """Not multiprocessing, which would import the caller's script again, and outlive a killed parent."""
    command = [sys.executable, "-P", "-m", __name__, json.dumps(task)]
    # In a session of its own it does not see the terminal's Ctrl-C, and so prints no traceback.
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True)
    requests, answers = process.stdin, process.stdout
    assert requests is not None
    assert answers is not None

    def ask(shard: str) -> Outcome:
        with suppress(BrokenPipeError):
            os.write(requests.fileno(), f"{shard}\n".encode())
        line = answers.readline()
        if not line.endswith(b"\n"):
            raise ChildProcessError(f"the process that ran the shard {shard} ended early: try fewer jobs")
        outcome: Outcome = json.loads(line)
        return outcome

    with process:
        try:
            yield ask
        finally:
            process.kill()


def _serve(task: Task) -> None:
    setting = setting_of(task)
    for line in sys.stdin:
        print(json.dumps(run_shard(task, setting, line.strip())), flush=True)


if __name__ == "__main__":
    size, oracle, only = json.loads(sys.argv[1])
    try:
        _serve(Task(size, oracle, tuple(only)))
    except BrokenPipeError:
        os._exit(1)
