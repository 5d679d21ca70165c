"""An edit in a long course, and a cached book, as multiples of `python -c "import sympy"`."""

import json
import os
import queue
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

from commands import EXERCISE
from timing import median, run


class Client:
    def __init__(self, server: subprocess.Popen) -> None:
        self._server, self._inbox = server, queue.Queue()
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        stream = self._server.stdout
        while header := stream.readline():
            while stream.readline().strip():
                pass
            self._inbox.put(json.loads(stream.read(int(header.split(b":")[1]))))

    def send(self, method: str, params: dict, **more: int) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self._server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self._server.stdin.flush()

    def receive(self) -> dict:
        return self._inbox.get(timeout=60)

    def wait_for(self, version: int, line: int) -> None:
        """Until this version has a diagnostic on this line."""
        while True:
            found = self.receive().get("params", {})
            lines = [each["range"]["start"]["line"] for each in found.get("diagnostics", ())]
            if found.get("version") == version and line in lines:
                return


def course() -> list[str]:
    """500 exercises, each with its own height, and a slip in every 25th."""
    texts = (EXERCISE.replace("g h", "g h_{@}") for _ in range(500))
    slipped = (
        text if n % 25 else text.replace("4 \\cdot", "5 \\cdot") for n, text in enumerate(texts)
    )
    return "".join(text.replace("@", str(n)) for n, text in enumerate(slipped, 2)).split("\n")[1:]


def edit_seconds(folder: Path, lines: list[str]) -> float:
    """Each edit adds a line, and so moves all that follows, with a slip on it."""
    command, uri = [sys.executable, "-m", "derive", "lsp"], (folder / "course.md").as_uri()
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        client, times = Client(server), []
        client.send("initialize", {"capabilities": {}, "processId": None}, id=1)
        client.receive()
        lines = [*lines, "Last, $1 + 1 = 3$."]
        opened = {"uri": uri, "languageId": "markdown", "version": 0, "text": "\n".join(lines)}
        client.send("textDocument/didOpen", {"textDocument": opened})
        client.wait_for(0, len(lines) - 1)
        for version, line in enumerate(range(len(lines) - 55, 0, -len(lines) // 9), 1):
            time.sleep(1)
            line = next(n for n in range(line, len(lines)) if lines[n].startswith("Finally"))
            lines.insert(
                line,
                f"Also $(u + {version})^2 = (u + {version})(u + {version}) = u^2 + {2 * version}u + 99$.",
            )
            change = {
                "textDocument": {"uri": uri, "version": version},
                "contentChanges": [{"text": "\n".join(lines)}],
            }
            start = time.perf_counter()
            client.send("textDocument/didChange", change)
            client.wait_for(version, line)
            times.append(time.perf_counter() - start)
        server.stdin.close()
    return statistics.median(times)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder, book = Path(name), Path(name, "book")
        os.environ["DERIVE_CACHE"] = str(folder / "cache")
        lines = course()
        unit = median("-c", "import sympy", repeats=9)
        print(f"import sympy: {unit:.2f} s")
        print(f"an edit in 3,000 lines: {edit_seconds(folder, lines) / unit:.2f}")
        book.mkdir()
        for number in range(10):
            (book / f"{number}.md").write_text("\n".join(lines[300 * number :][:300]))
        print(f"a book of 5,000 formulas: {run('-m', 'derive', 'check', book)[0] / unit:.1f}")
        print(f"the same, cached: {median('-m', 'derive', 'check', book) / unit:.2f}")
