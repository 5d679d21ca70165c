"""Processes that may hang or die without harm to the others."""

from __future__ import annotations

import multiprocessing
import os
import signal
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any


def leave_interrupts_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    """A pool of processes that is replaced if it breaks, as it does when an idle one is killed."""

    def __init__(
        self, count: int, initializer: Callable[[], None], context: Any = multiprocessing
    ) -> None:
        from pebble import ProcessPool

        self._start: Callable[[], Any] = lambda: ProcessPool(
            count, initializer=initializer, context=context
        )
        self._pool = self._start()

    def schedule(
        self, work: Callable[..., Any], arguments: tuple[Any, ...], seconds: float | None = None
    ) -> Future[Any]:
        if not self._pool.active:
            self.close()
            self._pool = self._start()
        future: Future[Any] = self._pool.schedule(work, arguments, timeout=seconds)
        return future

    def close(self) -> None:
        self._pool.stop()
        self._pool.join()
