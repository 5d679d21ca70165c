import json
import shutil
import subprocess
import sys

import pytest
from lsprotocol import types
from pygls.workspace import PositionCodec

from derive.document.formats.source import from_text
from derive.document.options import Options
from derive.document.rechecking import Rechecker
from derive.frontends.editor.answers import Answers
from derive.frontends.editor.ignoring import ignoring

SCRIPT = """
local seen = {}
local id = vim.lsp.start_client({ cmd = { vim.env.PYTHON, "-m", "derive", "lsp" } })
vim.lsp.buf_attach_client(0, id)
vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
local found = vim.diagnostic.get(0)[1]
seen.code = found.code
seen.marked = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col)
vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
local function ask(method, params) return vim.lsp.buf_request_sync(0, method, params, 60000)[id].result end
seen.hover = ask("textDocument/hover", vim.lsp.util.make_position_params(0, "utf-16")).contents.value
local where = vim.lsp.util.make_range_params(0, "utf-16")
where.context = { diagnostics = {} }
vim.lsp.util.apply_workspace_edit(ask("textDocument/codeAction", where)[1].edit, "utf-16")
seen.cleared = vim.wait(60000, function() return #vim.diagnostic.get(0) == 0 end)
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
vim.cmd("write")
"""
NOTE = "\\newcommand{\\om}{\\omega}\r\nLet $v = \\om r$.\r\nÉ 🙂 so $v^2 = \\om^2 r^3$.\r\n"


@pytest.mark.skipif(not shutil.which("nvim"), reason="Neovim is not installed")
def test_neovim_shows_a_slip_and_corrects_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHON", sys.executable)
    for name in ("XDG_STATE_HOME", "XDG_CACHE_HOME", "XDG_DATA_HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    (tmp_path / "client.lua").write_text(SCRIPT)
    (tmp_path / "note.tex").write_bytes(NOTE.encode())
    command = ["nvim", "--headless", "--clean", "-n", "note.tex", "+luafile client.lua", "+qa!"]
    subprocess.run(command, cwd=tmp_path, check=True, timeout=200, stdin=subprocess.DEVNULL)
    seen = json.loads((tmp_path / "seen.json").read_text("utf-8"))
    assert (seen["code"], seen["marked"], seen["cleared"]) == ("small-edit", "r^3", True)
    assert "v^2 = ω^2*r^3" in seen["hover"] and "from line 2" in seen["hover"]
    assert (tmp_path / "note.tex").read_bytes() == NOTE.replace("r^3", "r^2").encode()


def view_of(text, kind):
    return list(Rechecker().views(from_text(text, kind), Options(), lambda: False))[-1]


def test_places_are_in_utf_16():
    view = view_of("🙂 $2 + 2 = 5$", "markdown")
    answers = Answers("untitled:a", 1, view, view.flagged(), PositionCodec())
    [found] = answers.diagnostics().diagnostics
    assert (found.range.start.character, found.range.end.character) == (12, 13)
    assert answers.hover(types.Position(0, 4)) and not answers.hover(types.Position(0, 2))


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("markdown", "So $2 + 2 = 5$ here.\n\n$1 + 1 = 3$"),
        ("markdown", "> $$\n> 2 + 2 = 5\n> $$\n\n$1 + 1 = 3$"),
        ("markdown", "```{math}\n:label: a\n2 + 2 = 5\n```\n\n$1 + 1 = 3$"),
        ("latex", "\\begin{align}\n2 + 2 &= 5\n\\end{align}\n$1 + 1 = 3$"),
        ("latex", "So $2 + 2 = 5$.\n$1 + 1 = 3$"),
        ("text", "2 + 2 = 5\n1 + 1 = 3"),
        ("rst", ".. math::\n\n   2 + 2 = 5\n\n:math:`1 + 1 = 3`"),
        ("typst", "$\n  2 + 2 &= 5\n$\n$1 + 1 = 3$"),
        ("typst", "So $2 + 2 = 5$.\n$1 + 1 = 3$"),
    ],
)
def test_ignoring_clears_that_formula_alone(kind, text):
    view = view_of(text, kind)
    first, second = view.flagged()
    edit = ignoring(view.document, first)
    after = view_of(text[: edit.start] + edit.new + text[edit.start :], kind)
    assert [step.source for step in after.flagged()] == [second.source]


def test_the_server_ends_cleanly(derive_in):
    messages = [
        {"id": 1, "method": "initialize", "params": {"capabilities": {}}},
        {"id": 2, "method": "shutdown"},
        {"method": "exit"},
    ]
    bodies = (json.dumps({"jsonrpc": "2.0", **each}) for each in messages)
    run = derive_in("lsp", input="".join(f"Content-Length: {len(b)}\r\n\r\n{b}" for b in bodies))
    assert (run.returncode, run.stderr) == (0, "")
