"""Zip archives, unpacked within the limit and under names of our own."""

import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from planner import limits
from planner.errors import InputError

# The library unpacks the other kinds with no bound, so there a header that lies would exhaust the memory.
PACKINGS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


@contextmanager
def opened(path: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as packed:
            # Read in chunks, a member never unpacks to more than it declares: the library stops there.
            limits.UNPACKED.check(sum(member.file_size for member in packed.infolist()))
            limits.MEMBERS.check(len(packed.infolist()))
            if any(member.flag_bits & 1 for member in packed.infolist()):
                raise InputError("the archive has a password. Unpack it first.")
            if any(member.compress_type not in PACKINGS for member in packed.infolist()):
                raise NotImplementedError("only Deflate is")
            yield packed
    except NotImplementedError as error:
        raise InputError(f"the archive is packed in a way that is not read ({error}). Unpack it first.") from error
    except (zipfile.BadZipFile, zlib.error, EOFError, UnicodeDecodeError) as error:
        raise InputError(f"the file is cut off or damaged ({error})") from error
    except OSError as error:
        raise InputError(f"it cannot be unpacked: {error.strerror or error}") from error


def members(packed: zipfile.ZipFile) -> list[str]:
    """Without folders, and without the shadow files that macOS adds."""
    return [
        name
        for name in packed.namelist()
        if not name.endswith("/") and not name.startswith("__MACOSX") and not Path(name).name.startswith("._")
    ]


def extract(packed: zipfile.ZipFile, name: str, beside: Collection[str], scratch: Path) -> Path:
    """Unpacks a member, and its namesakes that have one of the endings `beside`."""
    folder, stem = Path(tempfile.mkdtemp(dir=scratch)), name.rpartition(".")[0].lower()
    namesakes = {stem + suffix for suffix in beside}
    for member in [name, *(other for other in packed.namelist() if other.lower() in namesakes)]:
        with packed.open(member) as source, (folder / _plain(member)).open("wb") as copy:
            shutil.copyfileobj(source, copy)
    return folder / _plain(name)


def _plain(member: str) -> str:
    return f"member.{member.rpartition('.')[2].lower()}"
