"""Checking open documents in one thread, the last one edited first."""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Callable, Iterator

from derive.document.rechecking import View

SECONDS_SILENT = 2.0  # before a long pass shows what it has
Work = Callable[[Callable[[], bool]], Iterator[View]]


class _Job:
    def __init__(self, work: Work, show: Callable[[View], None]) -> None:
        self.is_stale = False
        self._views, self._show = work(lambda: self.is_stale), show
        self._shown = time.monotonic()

    def advance(self) -> bool:
        """Check one section. False if none is left."""
        view = next(self._views, None)
        if view and (view.is_whole or time.monotonic() - self._shown > SECONDS_SILENT):
            self._show(view)
            self._shown = time.monotonic()
        return view is not None


class Background:
    def __init__(self) -> None:
        self._jobs: dict[str, _Job] = {}
        self._changed = threading.Condition()
        threading.Thread(target=self._run, daemon=True).start()

    def start(self, uri: str, work: Work, show: Callable[[View], None]) -> None:
        with self._changed:
            self.cancel(uri)
            self._jobs[uri] = _Job(work, show)
            self._changed.notify()

    def cancel(self, uri: str) -> None:
        with self._changed:
            if job := self._jobs.pop(uri, None):
                job.is_stale = True

    def _run(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._jobs)
                uri, job = next(reversed(self._jobs.items()))
            try:
                goes_on = job.advance()
            except Exception:  # one document must not cost the others
                logging.getLogger("derive").exception(
                    "derive failed on %s, please report this", uri
                )
                goes_on = False
            with self._changed:
                if not goes_on and not job.is_stale:
                    del self._jobs[uri]
