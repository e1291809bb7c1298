"""A real Dask scheduler and workers. Every process is started here, and listens only on loopback."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

import cpdagkit as ck
from cpdagkit import auditing, fast, reference, sampling, spec, support, verification
from cpdagkit.verification.runner import cluster

distributed = pytest.importorskip("distributed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
CLAIMS = ["count", "reversible", "fast-scattered", "extension"]


class Cluster:
    def __init__(self, folder):
        self.folder, self.processes = folder, []

    def start(self, *arguments, **environment):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        process = subprocess.Popen(
            command, cwd=self.folder, env=os.environ | environment, stderr=subprocess.DEVNULL
        )
        self.processes.append(process)
        return process

    def start_scheduler(self):
        file = self.folder / "scheduler.json"
        self.scheduler = self.start("scheduler", "--port", "0", "--scheduler-file", str(file))
        while not (file.exists() and file.read_text().endswith("}")):
            assert self.scheduler.poll() is None
            time.sleep(0.1)
        self.address = json.loads(file.read_text())["address"]
        assert self.address.startswith("tcp://127.0.0.1:")

    def start_worker(self, **environment):
        options = ["--no-nanny", "--nthreads", "1", "--local-directory", str(self.folder)]
        return self.start("worker", self.address, *options, **environment)

    def client(self):
        return distributed.Client(self.address, set_as_default=False)


@pytest.fixture
def dask(tmp_path):
    made = Cluster(tmp_path)
    try:
        made.start_scheduler()
        yield made
    finally:
        for process in made.processes:
            process.kill()
            process.wait()


@pytest.fixture
def other_code(tmp_path):
    """A copy of the package that differs by one comment."""
    copy = tmp_path / "other" / "cpdagkit"
    for package in (ck, support, spec, reference, fast, verification, auditing, sampling):
        target = copy.joinpath(*package.__name__.split(".")[1:])
        shutil.copytree(Path(package.__file__).parent, target, dirs_exist_ok=True)
    with (copy / "reference" / "samplers.py").open("a") as file:
        file.write("# changed\n")
    return {"PYTHONPATH": str(copy.parent)}


@pytest.mark.slow
def test_losing_a_worker_midway_changes_nothing(dask, tmp_path):
    ck.verify(5, claims=CLAIMS, certificate=tmp_path / "here.json")
    victim, _ = dask.start_worker(), dask.start_worker()
    unfinished = []
    with dask.client() as client:
        client.wait_for_workers(2, timeout=120)
        address = next(worker for worker, pid in client.run(os.getpid).items() if pid == victim.pid)

        def kill_one(done, total):
            if done == 5:
                unfinished.extend(client.processing()[address])
                victim.kill()

        ck.verify(
            5,
            claims=CLAIMS,
            scheduler=dask.address,
            certificate=tmp_path / "there.json",
            on_progress=kill_one,
        )
        assert unfinished
        assert address not in client.nthreads()
    assert (tmp_path / "here.json").read_bytes() == (tmp_path / "there.json").read_bytes()


@pytest.mark.slow
def test_a_worker_with_other_code_is_refused(dask, other_code, monkeypatch):
    dask.start_worker(**other_code)
    with dask.client() as client:
        client.wait_for_workers(1, timeout=120)
    with pytest.raises(ck.SettingError, match=r"runs other code \(its source hash"):
        ck.verify(3, scheduler=dask.address)
    # As if it had joined after the run began.
    monkeypatch.setattr(cluster, "_require_same_code", lambda *_: None)
    with pytest.raises(ck.SettingError, match=r"runs other code \(its source hash"):
        ck.verify(3, scheduler=dask.address)


@pytest.mark.parametrize(
    ("who", "package", "version", "message"),
    [
        (
            "worker",
            "python",
            "3.99.1.final.0",
            r"the worker tcp://\S+ runs Python 3.99: install Python 3.\d+",
        ),
        ("worker", "cpdagkit", "0.0.1", r"the worker tcp://\S+ runs cpdagkit 0.0.1"),
        ("scheduler", "cpdagkit", None, r"the scheduler tcp://\S+ has no cpdagkit: install cpdagkit"),
    ],
)
def test_other_versions_are_refused_before_any_code_is_sent(monkeypatch, who, package, version, message):
    def answer(place):
        found = distributed.versions.get_versions(["cpdagkit"])
        return {"packages": found["packages"] | ({package: version} if place == who else {})}

    client = SimpleNamespace(
        get_versions=lambda packages: {
            "client": answer("client"),
            "scheduler": answer("scheduler"),
            "workers": {"tcp://127.0.0.1:2": answer("worker")},
        },
        scheduler=SimpleNamespace(address="tcp://127.0.0.1:1"),
        close=lambda: None,
    )
    monkeypatch.setattr(cluster, "_connect", lambda address: client)
    with pytest.raises(ck.SettingError, match=message):
        ck.verify(3, scheduler="mock")


def test_a_scheduler_without_workers_is_given_up(dask, monkeypatch):
    monkeypatch.setattr(cluster, "PATIENCE_SECONDS", 0)
    with pytest.raises(ck.SettingError, match="no workers"):
        ck.verify(3, scheduler=dask.address)


@pytest.mark.slow
def test_losing_the_scheduler_keeps_the_finished_shards(dask, tmp_path):
    def kill_scheduler(done, total):
        if done == 2:
            dask.scheduler.kill()

    dask.start_worker()
    with pytest.raises(ConnectionError, match="lost the scheduler"):
        ck.verify(
            5, claims=CLAIMS, scheduler=dask.address, work_dir=tmp_path / "work", on_progress=kill_scheduler
        )
    assert 2 <= len(list((tmp_path / "work").rglob("*.json"))) < 64


def test_an_unreachable_scheduler_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.5)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # held, and not listening
        for address in (f"tcp://127.0.0.1:{ours.getsockname()[1]}", ""):
            with pytest.raises(ck.SettingError, match="cannot reach a Dask scheduler"):
                ck.verify(9, scheduler=address)


def test_a_missing_dask_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ck.SettingError, match=r"cpdagkit\[cluster\]"):
        ck.verify(3, scheduler="")
