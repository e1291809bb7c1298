"""Runs a program, and kills all that it started when it ends, or the audit does. This is run, never imported.

    keeper.py AUDIT PIPE PROGRAM ARGUMENTS

AUDIT is the id of the parent process. Two lines go to the descriptor PIPE: the program's id, or why it cannot
start; and its exit status. SIGTERM asks for the end. It needs POSIX. On Linux, it also finds the processes
that have left the program's group.
"""

import os
import signal
import subprocess
import sys
from contextlib import suppress

if sys.platform == "win32":
    raise ImportError("the keeper needs POSIX")

_PR_SET_PDEATHSIG, _PR_SET_CHILD_SUBREAPER = 1, 36
_WAKE = {signal.SIGCHLD, signal.SIGALRM}
_END = {signal.SIGTERM, signal.SIGINT, signal.SIGHUP}


def keep(audit: int, pipe: int, words: list[str]) -> None:
    for number in _WAKE | _END:
        # A signal that is ignored might never be seen to be pending.
        signal.signal(number, lambda *_: None)
    signal.pthread_sigmask(signal.SIG_BLOCK, _WAKE | _END)
    _prctl(_PR_SET_CHILD_SUBREAPER, 1)
    try:
        program = subprocess.Popen(words, start_new_session=True, preexec_fn=_prepare)
    except OSError as error:
        _tell(pipe, error.strerror)
        return
    try:
        _tell(pipe, program.pid)
        # The audit must see it when the program closes a stream, so no copy may stay open here.
        null = os.open(os.devnull, os.O_RDWR)
        for stream in range(3):
            os.dup2(null, stream)
        signal.setitimer(signal.ITIMER_REAL, 0.1, 0.1)
        while os.getppid() == audit and signal.sigwait(_WAKE | _END) in _WAKE:
            if (status := _reap().get(program.pid)) is not None:
                _tell(pipe, os.waitstatus_to_exitcode(status))
                break
    finally:
        with suppress(OSError):
            os.killpg(program.pid, signal.SIGKILL)
        # Each death hands that process's own children to this one.
        while killed := [child for child in _children() if _kill(child)]:
            for child in killed:
                os.waitpid(child, 0)


def _prepare() -> None:
    """In the program's process, before it starts."""
    signal.pthread_sigmask(signal.SIG_SETMASK, ())
    _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _prctl(setting: int, value: int) -> None:
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):
            import ctypes

            ctypes.CDLL(None).prctl(setting, *map(ctypes.c_ulong, (value, 0, 0, 0)))


def _tell(pipe: int, news: object) -> None:
    with suppress(OSError):
        os.write(pipe, f"{news}\n".encode())


def _reap() -> dict[int, int]:
    """The status of each child that has ended."""
    ended = {}
    with suppress(ChildProcessError):
        while (found := os.waitpid(-1, os.WNOHANG))[0]:
            ended[found[0]] = found[1]
    return ended


def _children() -> list[int]:
    children = []
    for name in filter(str.isdigit, os.listdir("/proc") if os.path.exists("/proc/self/stat") else ()):
        with suppress(OSError, IndexError), open(f"/proc/{name}/stat", "rb") as stat:
            # After the command's name come the state and the parent.
            if int(stat.read().rpartition(b")")[2].split()[1]) == os.getpid():
                children.append(int(name))
    return children


def _kill(child: int) -> bool:
    try:
        os.kill(child, signal.SIGKILL)
    except OSError:
        return False
    return True


if __name__ == "__main__":
    keep(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3:])
