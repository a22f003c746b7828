import os
import socket
import sys
import threading
import time
from pathlib import Path

import pytest

from rfsym.errors import FileError, RfsymError
from rfsym.review import batch
from rfsym.review.batch import Failure, report_files, run
from rfsym.review.readers import read_content
from tests import needs
from tests.review.jobs import obey


def saved(folder, contents, ending=".txt"):
    paths = [folder / f"{n:03}{ending}" for n in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_text(content, encoding="utf-8")
    return paths


def test_folders_give_their_reports_in_order_and_once(tmp_path):
    for name in ("b.PDF", "a.txt", "sub/c.docx", "sub/~$c.docx", ".git/d.txt", "._a.txt", "setup.exe"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    found = report_files([tmp_path / "b.PDF", tmp_path, tmp_path / "setup.exe"])
    assert [path.relative_to(tmp_path).as_posix() for path in found] == ["b.PDF", "a.txt", "sub/c.docx", "setup.exe"]


def test_a_folder_without_reports_is_refused(tmp_path):
    with pytest.raises(FileError, match="holds no report"):
        report_files([tmp_path])


def test_the_files_that_a_folder_skips_are_counted(cli, tmp_path):
    for name in ("a.rtf", "b.RTF", "c.odt", "README", "~$a.docx", ".DS_Store"):
        (tmp_path / name).touch()
    counted = "Skipped 4 files in no format of a report: 2 .rtf, 1 without an ending, 1 .odt."
    with pytest.raises(FileError, match=counted):
        report_files([tmp_path])
    (tmp_path / "report.txt").write_text("Power: 100 mW", encoding="utf-8")
    assert counted in cli("check", tmp_path).out
    assert counted in cli("check", tmp_path, "--format", "json").err


def test_a_few_small_files_need_no_workers(tmp_path):
    assert list(run(obey, saved(tmp_path, ["process"] * 3))) == [os.getpid()] * 3


def test_even_two_pdfs_are_kept_from_crashing_the_caller(tmp_path):
    crashed, done = run(obey, saved(tmp_path, ["crash", "x"], ".pdf"))
    assert "crashed" in crashed.problem
    assert done == ("001.pdf", 1)


def test_results_come_in_order_with_progress(tmp_path):
    steps = []
    results = run(obey, saved(tmp_path, ["x" * n for n in range(60)]), progress=lambda *step: steps.append(step))
    assert list(results) == [(f"{n:03}.txt", n) for n in range(60)]
    assert steps == [(n, 60) for n in range(1, 61)]


def test_workers_are_used_again(tmp_path):
    processes = set(run(obey, saved(tmp_path, ["process"] * (os.cpu_count() * 3 + 9))))
    assert os.getpid() not in processes
    assert len(processes) <= os.cpu_count()


def test_no_bad_file_stops_the_rest(tmp_path):
    files = saved(tmp_path, ["crash", "hang", "refuse", "fault", "function", "gone", "print", "crash", "ab", "abc"])
    files[5].unlink()
    outcomes = list(run(obey, files, seconds=2))
    causes = ["crashed", "within 2 s", "not a report", "KeyError", "fault in rfsym", "no such file"]
    for path, outcome, cause in zip(files, outcomes, causes, strict=False):
        assert outcome.name == str(path)
        assert outcome.problem.startswith(f"{path}: ") and outcome.problem.count(path.name) == 1
        assert cause in outcome.problem and "\x1b" not in outcome.problem
    assert outcomes[6] == ("006.txt", 5)
    assert outcomes[8:] == [("008.txt", 2), ("009.txt", 3)]


def test_files_are_read_only_a_little_ahead(tmp_path):
    class Counted(list):
        taken = 0

        def __iter__(self):
            for path in super().__iter__():
                self.taken += 1
                yield path

    files = Counted(saved(tmp_path, ["x"]) * 50_000)
    results = run(obey, files)
    assert next(results) == ("000.txt", 1)
    results.close()
    assert files.taken <= 20 * os.cpu_count()


def test_leaving_early_ends_workers_that_hang(tmp_path):
    before = threading.active_count()
    results = run(obey, saved(tmp_path, ["x", *["hang"] * 12]))
    assert next(results) == ("000.txt", 1)
    results.close()
    assert threading.active_count() <= before


def test_workers_import_nothing_from_the_current_folder(tmp_path, monkeypatch):
    (tmp_path / "pickle.py").write_text("raise SystemExit")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.path", [entry for entry in sys.path if Path(entry).is_absolute()])
    assert list(run(obey, saved(tmp_path, ["x", "x"], ".pdf"))) == [("000.pdf", 1), ("001.pdf", 1)]


def test_a_scheduler_without_the_extra_names_it(monkeypatch):
    monkeypatch.setattr(batch, "find_spec", lambda name: None)
    with pytest.raises(RfsymError, match=r"\"cluster\" extra.*pip install .distributed"):
        list(run(obey, [], scheduler="unused"))


def local_cluster(workers):
    return needs.module("distributed").LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        silence_logs=50,
    )


@pytest.fixture(scope="module")
def cluster():
    with local_cluster(2) as started:
        yield started


def test_a_cluster_gives_the_same_reports(cluster, tmp_path):
    files = saved(tmp_path, [f"Mode\tPower (dBm)\nBLE\t{n}.5\n" for n in range(20)] + [""])
    files.append(tmp_path / "gone.txt")
    here = list(run(read_content, files))
    assert list(run(read_content, files, scheduler=cluster.scheduler_address)) == here
    assert here[7].tables[0].texts[1] == ["BLE", "7.5"]
    assert [isinstance(outcome, Failure) for outcome in here[-3:]] == [False, True, True]


def test_a_bad_file_costs_a_cluster_no_worker(cluster, tmp_path):
    workers = set(cluster.scheduler.workers)
    files = saved(tmp_path, ["crash", "hang", "x"])
    crashed, hung, done = run(obey, files, scheduler=cluster.scheduler_address, seconds=2)
    assert "crashed" in crashed.problem and "within 2 s" in hung.problem and done == ("002.txt", 1)
    assert set(cluster.scheduler.workers) == workers


@pytest.mark.parametrize("abruptly", [True, False])
def test_a_worker_may_be_lost_on_the_way(cluster, tmp_path, abruptly):
    cluster.wait_for_workers(2)
    gate = tmp_path / "gate"
    contents = ["x", f"await {gate}", *("x" * n for n in range(30))]
    results = run(obey, saved(tmp_path, contents), scheduler=cluster.scheduler_address)
    first = next(results)
    while not gate.with_suffix(".started").exists():
        time.sleep(0.02)
    busy = next(task.processing_on for key, task in dict(cluster.scheduler.tasks).items() if key.endswith("-1"))
    nanny = next(nanny for nanny in cluster.workers.values() if nanny.worker_address == busy.address)
    needs.module("psutil").Process(nanny.pid).kill() if abruptly else cluster.sync(nanny.restart)
    gate.touch()
    assert [first, *results] == [(f"{n:03}.txt", len(content)) for n, content in enumerate(contents)]
    assert busy.address not in cluster.scheduler.workers


def test_a_cluster_without_workers_is_reported(tmp_path, monkeypatch):
    with local_cluster(0) as empty:
        monkeypatch.setattr("rfsym.review.cluster.NO_WORKER_SECONDS", 0)
        with pytest.raises(RfsymError, match="has no workers"):
            list(run(obey, saved(tmp_path, ["x"]), scheduler=empty.scheduler_address))


def test_a_scheduler_that_is_lost_is_reported(tmp_path, monkeypatch):
    with local_cluster(0) as empty:
        monkeypatch.setattr("rfsym.review.cluster.CONNECT_SECONDS", 2)
        results = run(obey, [tmp_path / "gone.txt", *saved(tmp_path, ["x"])], scheduler=empty.scheduler_address)
        assert isinstance(next(results), Failure)
    with pytest.raises(RfsymError, match="was lost"):
        next(results)


def test_a_scheduler_that_does_not_answer_is_reported(tmp_path, monkeypatch):
    needs.module("distributed")
    monkeypatch.setattr("rfsym.review.cluster.CONNECT_SECONDS", 0.3)
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))
        for address in (f"tcp://127.0.0.1:{own.getsockname()[1]}", "", "nonsense://x"):
            with pytest.raises(RfsymError, match="does not answer"):
                list(run(obey, saved(tmp_path, ["x"]), scheduler=address))
