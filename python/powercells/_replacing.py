"""Leaves a file that is there as it was, unless the new one is whole."""

from __future__ import annotations

import contextlib
import os
import pathlib
import shutil
import tempfile
from collections.abc import Iterator
from typing import TextIO


@contextlib.contextmanager
def draft_of(path: str | os.PathLike[str]) -> Iterator[pathlib.Path]:
    """A name to write to, which then takes the file's place."""
    target = pathlib.Path(path).resolve()
    os.stat(target.parent)
    if target.exists():
        # A rename alone would replace a file that is protected.
        target.open("a").close()
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".powercells-") as folder:
        draft = pathlib.Path(folder) / target.name
        yield draft
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[TextIO]:
    with draft_of(path) as draft:
        with draft.open("w", encoding="utf-8", errors="surrogateescape", newline="") as file:
            yield file
