from pathlib import Path

import pytest

from rfsym import FileError
from rfsym.files import read_bytes, write_whole


def test_an_input_is_never_overwritten_under_any_name(tmp_path):
    source = tmp_path / "device.json"
    source.write_text("mine")
    (tmp_path / "other.json").hardlink_to(source)
    with pytest.raises(FileError, match="never overwrites"):
        write_whole({tmp_path / "other.json": b"x"}, [source])
    assert source.read_text() == "mine"


def test_a_file_that_word_holds_open_leaves_all_as_it_was(tmp_path, monkeypatch):
    first, held = tmp_path / "a.pdf", tmp_path / "b.docx"
    held.write_text("old")
    real = Path.open

    def locked(path, mode="r", *arguments, **keywords):
        if path == held and "+" in mode:
            raise PermissionError(13, "Permission denied")
        return real(path, mode, *arguments, **keywords)

    monkeypatch.setattr(Path, "open", locked)
    with pytest.raises(FileError, match=r"b\.docx.*Close it in other programs"):
        write_whole({first: b"new", held: b"new"})
    assert [path.name for path in tmp_path.iterdir()] == ["b.docx"]
    assert held.read_text() == "old"


def test_a_full_disk_leaves_no_partial_file(tmp_path, monkeypatch):
    def half(path, content):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", half)
    with pytest.raises(FileError, match="no space"):
        write_whole({tmp_path / "a.pdf": b"new"})
    assert not list(tmp_path.iterdir())


def test_a_file_over_the_limit_is_refused(tmp_path):
    (tmp_path / "big").write_bytes(b"x" * 11)
    with pytest.raises(FileError, match="limit"):
        read_bytes(tmp_path / "big", most=10)
