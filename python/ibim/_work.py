"""The keywords that all computations take."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias, runtime_checkable

from . import _core
from ._arguments import memory_in_bytes, refusal, whole_number

Progress: TypeAlias = bool | Callable[[str], object] | None


@runtime_checkable
class Communicator(Protocol):
    """What is needed of `mpi4py.MPI.Comm`."""

    def py2f(self) -> int: ...
    def Get_rank(self) -> int: ...
    def bcast(self, obj: Any) -> Any: ...


def show_line(line: str) -> None:
    print("\r\033[K" + line, end="", file=sys.stderr, flush=True)


@dataclass(frozen=True)
class Resources:
    threads: int | None
    max_memory: float | None
    communicator: Communicator | None
    progress: Progress

    def __post_init__(self) -> None:
        if self.communicator is not None and not (
                isinstance(self.communicator, Communicator) and self.communicator):
            raise refusal("communicator", self.communicator, "one of mpi4py's that is not null")

    def shows_line(self) -> bool:
        if callable(self.progress) or (self.communicator and self.communicator.Get_rank() > 0):
            return False
        if self.progress is None:
            return bool(getattr(sys.stderr, "isatty", lambda: False)())
        return self.progress

    @contextlib.contextmanager
    def settings(self, tolerance: float) -> Iterator[_core.Settings]:
        """The line of progress is wiped at the end, however the work ends."""
        shows_line = self.shows_line()
        try:
            yield _core.Settings(
                tolerance, memory_in_bytes(self.max_memory),
                None if self.threads is None else whole_number(self.threads, "threads", 1, 4096),
                self.communicator.py2f() if self.communicator else None,
                self.progress if callable(self.progress) else show_line if shows_line else None)
        finally:
            if shows_line:
                show_line("")
