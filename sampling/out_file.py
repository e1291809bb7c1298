"""The file of sampled states, which grows for the whole run and must survive a kill."""

import logging
import os
import re
import secrets
import shutil
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

from cpdagkit.sampling.destinations import is_stream
from cpdagkit.spec import FormatError
from cpdagkit.support.files import replacing

_log = logging.getLogger("cpdagkit")
_PIECE = 2**22


class OutFile:
    """Lines go to a draft beside the file, and the draft takes the file's place when the run ends."""

    _stream: BinaryIO

    def __init__(self, path: Path) -> None:
        self._given = path
        self._direct = is_stream(path)
        self._path = Path(os.path.realpath(path))
        self._tag, self._size, self._crc = secrets.token_hex(4), 0, 0
        self._holds_older_draft = False

    @property
    def _draft(self) -> Path:
        return self._path.with_name(f"{self._path.name[:50]}.{self._tag}.partial")

    def open(self) -> None:
        self._stream = self._given.open("wb") if self._direct else self._draft.open("xb")

    def restore(self, snapshot: dict[str, Any]) -> None:
        if not re.fullmatch("[0-9a-f]{8}", snapshot["tag"]):
            raise FormatError("the tag of the draft is malformed")
        self._tag, self._size, self._crc = snapshot["tag"], int(snapshot["size"]), int(snapshot["crc32"])

    def reopen(self) -> None:
        """Go on after `restore`, dropping any lines that came after the snapshot."""
        if not self._begins_as_saved(self._draft):
            self._copy_draft_back()
        self._holds_older_draft = (
            self._begins_as_saved(self._path) and self._path.stat().st_size == self._size
        )
        self._stream = self._draft.open("r+b")
        self._stream.truncate(self._size)
        self._stream.seek(self._size)

    def write(self, text: str) -> None:
        data = text.encode()
        try:
            self._stream.write(data)
            self._stream.flush()
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(self._given)) from error
        self._size += len(data)
        self._crc = zlib.crc32(data, self._crc)

    def snapshot(self) -> dict[str, Any]:
        os.fsync(self._stream.fileno())
        return {"tag": self._tag, "size": self._size, "crc32": self._crc}

    def publish(self, finished: bool) -> None:
        """An unfinished run never replaces a file that it did not write."""
        if self._direct:
            self._stream.close()
            return
        os.fsync(self._stream.fileno())
        self._stream.close()
        if not finished and not self._size:
            self._draft.unlink()
        elif finished or self._holds_older_draft or not self._path.exists():
            if self._path.exists():
                shutil.copymode(self._path, self._draft)
            self._draft.replace(self._path)
        else:
            _log.warning("%s is as it was. The states so far are in %s.", self._given, self._draft)

    def abandon(self, keep_draft: bool) -> None:
        with suppress(OSError):
            self._stream.close()
        if not keep_draft and not self._direct:
            self._draft.unlink(missing_ok=True)

    def _copy_draft_back(self) -> None:
        """A run that ended in good order has published its draft."""
        if self._size and not self._begins_as_saved(self._path):
            raise FormatError(
                f"the states that the checkpoint has already written are in neither {self._given} nor "
                f"{self._draft.name}: put them back, or delete the checkpoint to start again"
            )
        with replacing(self._draft) as draft:
            draft.writelines(self._beginning(self._path) if self._size else ())

    def _begins_as_saved(self, path: Path) -> bool:
        if not path.is_file() or path.stat().st_size < self._size:
            return False
        crc = 0
        for piece in self._beginning(path):
            crc = zlib.crc32(piece, crc)
        return crc == self._crc

    def _beginning(self, path: Path) -> Iterator[bytes]:
        with path.open("rb") as stream:
            for start in range(0, self._size, _PIECE):
                yield stream.read(min(_PIECE, self._size - start))
