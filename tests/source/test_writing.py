import pytest

from turingstack.source.errors import FileError
from turingstack.source.writing import write_file


@pytest.mark.parametrize(
    ("failure", "raised"), [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, "No space left"), FileError)]
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, failure, raised):
    def pieces():
        yield "new"
        raise failure

    path = tmp_path / "out"
    path.write_text("old")
    with pytest.raises(raised):
        write_file(path, pieces())
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("out", "old")]


def test_a_link_is_written_through_and_the_mode_is_kept(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target)
    write_file(link, "é\n")
    assert (link.is_symlink(), target.read_bytes(), target.stat().st_mode & 0o777) == (True, b"\xc3\xa9\n", 0o640)
