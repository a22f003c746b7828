"""Runs every example of the README and the manual, page by page, each page in an empty folder.

A `console` block holds `$ rfsym` commands and what they print, where `...` skips any text. A `python` block is run,
as a doctest if it has prompts. A block after a line `<!-- file: NAME -->` is saved under that name. So is the rest
of such a comment of several lines, which readers do not see.
"""

import doctest
import re
import shlex
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"(?:^<!-- file: (\S+) -->\s*)?^(`{3,})([^\n`]*)\n(.*?)^\2$", re.MULTILINE | re.DOTALL)

HIDDEN_FILE = re.compile(r"^<!-- file: (\S+)\n(.*?)^-->$", re.MULTILINE | re.DOTALL)


def examples(page):
    source = HIDDEN_FILE.sub(r"<!-- file: \1 -->\n```\n\2```", page.read_text("utf-8"))
    blocks = [(name, kind, text) for name, _, kind, text in BLOCK.findall(source)]
    return [block for block in blocks if block[0] or block[1] in ("console", "python")]


PAGES = [page for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))) if examples(page)]


def run_console(cli, text):
    for command, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
        words = shlex.split(command.replace("\\\n", " "), comments=True)
        assert words[0] == "rfsym", f"a console block holds only rfsym's commands: {command}"
        saved = Path(words[-1]) if words[-2:-1] == [">"] else None
        run = cli(*(words[1:-2] if saved else words[1:]))
        if saved:
            saved.write_text(run.out, "utf-8")
        assert run.status != 2 or shown.startswith("rfsym:"), f"{command}\n{run.err}"
        pattern = ".*?".join(re.escape(" ".join(part.split())) for part in shown.split("..."))
        assert re.search(pattern, " ".join((run.out + run.err).split())), f"{command}\n{run.out}{run.err}"


def run_python(text, names, page):
    if ">>>" not in text:
        exec(compile(text, page.name, "exec"), names)
        return
    report = []
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    test = doctest.DocTestParser().get_doctest(text, names, page.name, page.name, 0)
    assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(report)
    names.update(test.globs)


@pytest.mark.generated
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_work_as_shown(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    names = {"__name__": "example"}
    try:
        for name, kind, text in examples(page):
            if name:
                (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
                (tmp_path / name).write_text(text, "utf-8")
            elif kind == "console":
                run_console(cli, text)
            else:
                run_python(text, names, page)
    finally:
        for module in tmp_path.glob("*.py"):
            sys.modules.pop(module.stem, None)


def test_the_readmes_appendix_command_works_and_ci_runs_its_test_command(cli, tmp_path, monkeypatch):
    appendix, tests = re.findall(r"^```sh\n(.*)\n```", (ROOT / "README.md").read_text("utf-8"), re.MULTILINE)
    *words, output = appendix.partition("&& python -m rfsym ")[2].split()
    monkeypatch.chdir(ROOT)
    assert cli(*words, tmp_path / output).status == 0
    assert (tmp_path / output).read_bytes().startswith(b"%PDF")
    assert tests in (ROOT / ".ci" / "run").read_text("utf-8").splitlines()


def test_the_readmes_links_lead_somewhere():
    targets = re.findall(r'(?:\]\(|src=")([^)"#]+)', (ROOT / "README.md").read_text("utf-8"))
    assert len(targets) > 20
    assert [target for target in targets if not (ROOT / target).exists()] == []
