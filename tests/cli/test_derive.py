"""`rfsym derive` and `rfsym.derivation`."""

import zipfile

import pytest

import rfsym

ID = "physics.safe_distance_db"
MINE = """
from rfsym.core.derivation import Derivation, SolveFor, Start
from rfsym.rules.physics import E, H, h_field

print("loading")
start = Start("A plane wave.", h_field)
mine = Derivation("lab.field", "The field", moves=[start, SolveFor("Turn it round.", start, E, gives={} * H)])
"""


def test_without_an_id_it_lists_all(cli):
    run, listed = cli("derive"), cli("derive", "--format", "json").json["derivations"]
    assert run.status == 0
    assert len(listed) >= 12
    assert all(each["id"] in run.out and each["results"] for each in listed)
    assert "d ≈ 0.282 × 10^((P + G) / 20) / √S" in run.out
    assert max(map(len, run.out.splitlines())) <= 80


def test_the_terminal_shows_each_step_and_the_rounding(cli):
    run = cli("derive", ID)
    assert (run.status, run.err) == (0, "")
    for expected in ("E = √(30·P·G) / d", "E² / 3770", "0.2820914…", "−0.032 %", "each of the 9 steps"):
        assert expected in run.out
    assert max(map(len, run.out.splitlines())) <= 80


def test_json_says_how_each_step_was_proved(cli):
    data = cli("derive", ID, "--format", "json").json
    assert data == rfsym.derivation(ID).to_dict()
    assert {(step["holds"], step["method"]) for step in data["steps"]} == {(True, "symbolic")}
    assert data["cites"] == ["physics.e_field", "physics.power_density_from_field"]


def test_latex_is_a_document_or_a_fragment(cli):
    whole, part = (cli("derive", ID, "--format", "latex", *more).out for more in ([], ["--fragment"]))
    assert r"\begin{document}" in whole
    assert r"\begin{document}" not in part
    assert all("0.282" in each and "Safe distance from power" in each for each in (whole, part))


def test_each_ending_is_written(cli, tmp_path):
    paths = [tmp_path / f"it.{ending}" for ending in ("PDF", "docx", "html", "tex", "md")]
    run = cli("derive", ID, "--format", "json", *(word for path in paths for word in ("-o", path)))
    assert (run.status, run.json["id"], run.err.count("Wrote")) == (0, ID, 5)
    assert paths[0].read_bytes().startswith(b"%PDF")
    with zipfile.ZipFile(paths[1]) as word:
        assert b"0.282" in word.read("word/document.xml")
    assert all(b"0.282" in path.read_bytes() for path in paths[2:])


def test_all_are_written_with_an_index(cli, tmp_path):
    folder = tmp_path / "new"
    assert cli("derive", "--all", folder).status == 0
    index = (folder / "README.md").read_text(encoding="utf-8")
    assert len(files := list(folder.glob("*.tex"))) >= 12
    assert all(f"({path.name})" in index for path in files)


def test_a_readme_of_the_users_is_not_overwritten(cli, tmp_path):
    (tmp_path / "README.md").write_text("Mine")
    run = cli("derive", "--all", tmp_path)
    assert (run.status, [path.read_text() for path in tmp_path.iterdir()]) == (2, ["Mine"])
    assert "not an index of derivations" in run.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["physics.safe_distanse_db"], f'Did you mean "{ID}"'),
        (["physics.safe_distance"], f"For that formula, see {ID}"),
        (["\x1b[31m"], r'no derivation "\x1b[31m"'),
        ([""], 'no derivation ""'),
        ([ID, "-o", "it.pdf", "-o", "it.png"], "it.png: no format has this ending"),
        ([ID, "-o", "it.pdf", "-o", "missing/it.tex"], "its folder does not exist"),
        ([ID, "--fragment"], "--fragment is for LaTeX"),
        (["-o", "it.pdf"], "no derivation is named"),
        (["--format", "latex"], "no derivation is named"),
        ([ID, "--all", "."], "Give it no id"),
        (["--all", "missing/deeper"], "cannot be made"),
        (["--module", "missing.py"], "missing.py"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(cli, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    run = cli("derive", *arguments)
    assert (run.status, run.out, list(tmp_path.iterdir())) == (2, "", [])
    assert message in run.err


def test_a_users_module_is_listed_checked_and_refused(cli, tmp_path):
    right, wrong = tmp_path / "right.py", tmp_path / "wrong.py"
    right.write_text(MINE.format(377))
    wrong.write_text(MINE.format(37.7))
    assert [each["id"] for each in cli("derive", "--module", right, "--format", "json").json["derivations"]] == [
        "lab.field"
    ]
    assert "E = 377·H" in cli("derive", "lab.field", "--module", right).out
    run = cli("derive", "lab.field", "--module", wrong, "-o", tmp_path / "it.md")
    assert (run.status, run.out, (tmp_path / "it.md").exists()) == (2, "", False)
    assert "Step 2 (solve for): E = 37.7·H" in run.err
    assert cli("verify", "--module", wrong).status == 1


def test_python_shows_it_as_text_and_as_mathematics():
    found = rfsym.derivation(ID)
    assert repr(found) == f"<Derivation {ID}: 9 steps, each checked>"
    assert "d ≈ 0.282" in str(found)
    assert all(r"d \approx \frac{0.282" in each for each in (found._repr_markdown_(), found._repr_latex_()))
