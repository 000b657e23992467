import pytest

from tailwise.course.cli import main
from tailwise.course.start import RECORD, copy_course
from tests.checkout import CHAPTERS

NAMES = ["notebooks/00_a.ipynb", "exercises/00_a.ipynb", "solutions/00_a.ipynb"]


@pytest.fixture
def folders(tmp_path):
    source, target = tmp_path / "source", tmp_path / "mon cours d'été"
    for name in NAMES:
        (source / name).parent.mkdir(parents=True)
        (source / name).write_text("first edition")
    copy_course(source, target)
    return source, target


def test_solutions_come_only_on_request_and_then_stay_current(folders):
    source, target = folders
    assert not (target / "solutions").exists()
    assert copy_course(source, target, solutions=True).added == [NAMES[2]]
    (source / NAMES[2]).write_text("second edition")
    assert copy_course(source, target).updated == [NAMES[2]]


def test_edits_are_kept_and_untouched_files_are_updated(folders):
    source, target = folders
    (target / NAMES[1]).write_text("my answers")
    report = copy_course(source, target)
    assert (report.kept, report.outdated) == ([NAMES[1]], [])
    for name in NAMES:
        (source / name).write_text("second edition")
    assert copy_course(source, target).updated == [NAMES[0]]
    assert copy_course(source, target).outdated == [NAMES[1]]
    assert [(target / name).read_text() for name in NAMES[:2]] == ["second edition", "my answers"]


def test_a_renamed_file_is_replaced_by_a_fresh_one(folders):
    source, target = folders
    (target / NAMES[1]).rename(target / "exercises/mine.ipynb")
    assert copy_course(source, target).added == [NAMES[1]]
    assert (target / "exercises/mine.ipynb").exists()


@pytest.mark.parametrize("record", [b"", b"[]", b'{"files": 3}', b"\xff\xfe\x00"])
def test_a_damaged_record_loses_nothing(folders, record):
    source, target = folders
    (target / NAMES[0]).write_text("my notes")
    (target / RECORD).write_bytes(record)
    assert copy_course(source, target).outdated == [NAMES[0]]
    assert (target / NAMES[0]).read_text() == "my notes"


def test_the_command_copies_the_real_course_and_names_what_is_newer(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    mine = tmp_path / "my-course/notebooks" / CHAPTERS[0].name
    mine.parent.mkdir(parents=True)
    mine.write_text("mine")
    assert main(["--no-launch"]) == 0
    assert f"newer version:\n  notebooks/{mine.name}" in capsys.readouterr().out
    assert mine.with_name(CHAPTERS[1].name).read_bytes() == CHAPTERS[1].read_bytes()


def test_a_file_is_no_folder(tmp_path, capsys):
    (tmp_path / "notes").write_text("keep me")
    assert main(["start", str(tmp_path / "notes"), "--no-launch"]) == 1
    assert "is a file" in capsys.readouterr().err
