import json
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest
from conftest import PROGRAM, ROOT, answer, run

STUDY = ["study", "study.toml", "--out", "out"]
MPIRUN = ["mpirun", "--oversubscribe", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo", "-n", "3",
          *(["--allow-run-as-root"] if os.geteuid() == 0 else [])]
RUNS = 60


@pytest.fixture(autouse=True)
def study_file(in_empty_folder):
    Path("study.toml").write_text(f"""seeds = {list(range(RUNS // 2))}
        [[instances]]
        generate = "uniform"
        sizes = [60]
        [[methods]]
        name = "sieve"
        [[methods]]
        name = "mip"
        """)


def records(folder="out"):
    return [json.loads(line) for line in Path(folder, "runs.jsonl").read_text().splitlines()]


def wait_for_records(process, count):
    path = Path("out/runs.jsonl")
    while process.poll() is None and not (path.exists() and path.read_text().count("\n") >= count):
        time.sleep(0.002)


def assert_each_run_once():
    assert len({record["id"] for record in records()}) == len(records()) == RUNS
    assert all(record["verified"] for record in records())


def test_a_killed_study_resumes():
    for count in (3, 11, 20):
        process = subprocess.Popen([PROGRAM, *STUDY, "--jobs", "2"])
        wait_for_records(process, count)
        process.kill()
        process.wait()
    assert 0 < answer(*STUDY)["performed"] <= RUNS - 20
    assert_each_run_once()


def test_two_studies_cannot_write_one_folder():
    with subprocess.Popen([PROGRAM, *STUDY]) as first:
        wait_for_records(first, 1)
        first.send_signal(signal.SIGSTOP)
        second = run(*STUDY)
        first.send_signal(signal.SIGCONT)
    assert second.returncode == 2 and "another study" in second.stderr
    assert_each_run_once()


def test_a_study_resumes_after_its_file_could_not_grow():
    def cap():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

    outcome = run(*STUDY, preexec_fn=cap)
    assert outcome.returncode == 2 and "runs.jsonl" in outcome.stderr
    kept = len(records())
    assert answer(*STUDY)["performed"] == RUNS - kept
    assert_each_run_once()


def test_a_run_past_its_memory_limit_is_one_failure():
    Path("study.toml").write_text("memory_limit = 64\n[[instances]]\ngenerate = 'uniform'\nsizes = [20, 20000]\n"
                                  "[[methods]]\nname = 'mip'\n")
    run(*STUDY)
    assert [record["status"] for record in records()] == ["optimal", "memory_limit"]


def test_ranks_give_the_local_records_even_if_one_is_killed():
    process = subprocess.Popen([*MPIRUN, PROGRAM, *STUDY])
    wait_for_records(process, 5)
    ranks = subprocess.check_output(["pgrep", "-P", str(process.pid)]).split()
    os.kill(int(ranks[-1]), signal.SIGKILL)
    assert process.wait(60) != 0
    subprocess.run([*MPIRUN, PROGRAM, *STUDY], check=True, timeout=120)
    assert_each_run_once()
    answer("study", "study.toml", "--out", "local")
    timeless = [{record["id"]: record | {"seconds": 0} for record in records(folder)} for folder in ("out", "local")]
    assert timeless[0] == timeless[1]


@pytest.mark.parametrize("path", sorted(ROOT.glob("papers/*/studies/*.toml")), ids=lambda path: path.stem)
def test_each_study_of_a_paper_is_valid_in_both_sizes(path):
    full, quick = (answer("study", path, "--dry-run", *size)["runs"] for size in ([], ["--quick"]))
    assert full and quick
    assert max(run["points"] for run in quick) <= max(run["points"] for run in full)
