"""The one reader of text files."""

from pathlib import Path

from turingstack.source.errors import FileError
from turingstack.source.text import Source


def read_source(path: Path) -> Source:
    try:
        return Source(str(path), path.read_text(encoding="utf-8-sig"))
    except (OSError, UnicodeDecodeError) as error:
        raise FileError(f"{path}: error: cannot read: {error}") from error
