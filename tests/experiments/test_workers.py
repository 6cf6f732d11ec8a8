"""A study whose workers, scheduler or own process go away."""

import os
import signal
import subprocess
import sys
import time
import warnings

import psutil
import pytest
from distributed import LocalCluster

from qcircuit_qts import InputError, compare, paper_case
from qcircuit_qts.experiments import cluster as cluster_module

PROBLEM = paper_case("III", 20)


@pytest.fixture
def cluster(monkeypatch):
    """Its workers are threads of this process, which start at once."""
    monkeypatch.setattr(cluster_module, "_QUIET_SECONDS", 0.2)
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=0, threads_per_worker=1, processes=False, **options) as running:
        yield running


def study(**options):
    return compare(PROBLEM, ["greedy"], runs=6, seed=1, **options)


def test_a_scheduler_without_workers_is_reported_and_waited_for(cluster):
    said = []

    def start_a_worker(message, *_):
        if "has no workers" in str(message):
            said.append(str(message))
            cluster.scale(1)

    with warnings.catch_warnings():
        warnings.simplefilter("always")
        warnings.showwarning = start_a_worker
        assert len(study(scheduler=cluster.scheduler_address).rows) == 6
    assert f"dask worker {cluster.scheduler_address}" in said[0]


def test_a_lost_scheduler_is_named_and_the_finished_runs_are_kept(cluster, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster_module, "_IN_FLIGHT", 1)
    cluster.scale(1)
    address, reported = cluster.scheduler_address, []

    def lose_the_scheduler(done, total):
        if done == 2:
            cluster.close()

    with pytest.raises(InputError, match=f"scheduler at {address} was lost"):
        study(scheduler=address, out=tmp_path, progress=lose_the_scheduler)
    study(out=tmp_path, workers=1, progress=lambda done, total: reported.append(done))
    assert reported == [2, 3, 4, 5, 6]


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.skipif(os.name != "posix", reason="Windows has neither signal")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL"])
def test_no_worker_outlives_the_command(tmp_path, name):
    command = "compare --case III --items 50 --algorithm qts --runs 5000 --workers 2 --out study"
    runs, errors = tmp_path / "study" / "runs.jsonl", tmp_path / "errors"
    with errors.open("w") as stderr:
        process = psutil.Popen(
            [sys.executable, "-m", "qcircuit_qts", *command.split()],
            cwd=tmp_path,
            stdout=subprocess.DEVNULL,
            stderr=stderr,
        )
    while process.poll() is None and not runs.exists():
        time.sleep(0.05)
    children = process.children(recursive=True)
    process.send_signal(getattr(signal, name))
    status, give_up = process.wait(), time.monotonic() + 30
    while any(map(is_alive, children)) and time.monotonic() < give_up:
        time.sleep(0.05)
    survivors = list(filter(is_alive, children))
    for survivor in survivors:
        survivor.kill()

    assert len(children) >= 2
    assert not survivors
    if name == "SIGTERM":
        assert status == 143
        assert errors.read_text().endswith("Finished runs are in study; the same command does the rest.\n")
