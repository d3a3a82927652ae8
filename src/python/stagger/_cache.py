"""Folders of built files, which any number of processes may ask for at once."""

import contextlib
import fcntl
import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from ._errors import StaggerError

FORMAT = "1"
SEAL = "checksum"


def digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()


def _root() -> Path:
    if chosen := os.environ.get("STAGGER_CACHE"):
        return Path(chosen).absolute()
    caches = Path(os.environ.get("XDG_CACHE_HOME", ""))
    return (caches if caches.is_absolute() else Path.home() / ".cache") / "stagger"


def _checksum(folder: Path) -> bytes:
    return digest(f.read_bytes() for f in sorted(folder.iterdir()) if f.name != SEAL).encode()


def _is_whole(folder: Path) -> bool:
    """A library that was cut short, as by a full disk or a power cut, would crash its loader."""
    try:
        return (folder / SEAL).read_bytes() == _checksum(folder)
    except OSError:
        return False


@contextlib.contextmanager
def _turn(lock: Path) -> Iterator[None]:
    """Only saves work, so a file system without locks will do."""
    with lock.open("a") as file:
        with contextlib.suppress(OSError):
            fcntl.flock(file, fcntl.LOCK_EX)
        try:
            yield
        finally:
            lock.unlink(missing_ok=True)


def _publish(folder: Path, build: Callable[[Path], None]) -> None:
    """The folder appears whole or not at all. Of two that race, the first stays."""
    with tempfile.TemporaryDirectory(prefix="building-", dir=folder.parent) as scratch:
        draft = Path(scratch) / "draft"
        draft.mkdir()
        build(draft)
        (draft / SEAL).write_bytes(_checksum(draft))
        if folder.exists() and not _is_whole(folder):
            shutil.rmtree(folder, ignore_errors=True)
        try:
            draft.rename(folder)
        except OSError:
            if not _is_whole(folder):
                raise


def cached(key: str, build: Callable[[Path], None]) -> Path:
    """The folder for this key, which `build` fills unless it is there already."""
    folder = _root() / f"v{FORMAT}-{key[:32]}"
    if _is_whole(folder):
        return folder
    try:
        folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with _turn(folder.with_suffix(".lock")):
            if not _is_whole(folder):
                _publish(folder, build)
    except OSError as error:
        raise StaggerError(
            f"cannot build in the cache ({error}); set STAGGER_CACHE to another folder"
        ) from error
    return folder
