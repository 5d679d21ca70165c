"""The author's macros, wherever in the document's project they are defined."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from derive.document.formats.errors import UnreadableFile
from derive.document.formats.source import Source, decode, read_bytes
from derive.notation.lexing.macros import Macro

MAX_INCLUDED = 200
_DEFINITION = re.compile(
    r"\\(?P<how>(?:re)?newcommand|providecommand|DeclareRobustCommand|DeclareMathOperator|DeclarePairedDelimiter|[gex]?def|let)"
    r"\*?\s*\{?\s*\\(?P<name>[A-Za-z]+)\s*\}?\s*(?:\[(?P<count>\d)\]\s*(?:\[(?P<default>[^\]]*)\])?|(?P<marks>(?:#\d)+)|=)?\s*"
)
_INCLUSION = re.compile(
    r"\\(input|include|usepackage|RequirePackage|documentclass)\s*(?:\[([^\]]*)\])?\s*(?:\{([^}]+)\}|(?<=input )([\w./-]+))"
)
_ROOT_MARKS = (".git", "derive.toml", "_config.yml", "_quarto.yml", "myst.yml")
# Authors redefine these for their looks; their meaning stays.
_KEPT = frozenset(
    "vec frac sqrt sin cos tan sinh cosh tanh arcsin arccos arctan ln log exp Re Im le ge leq geq int sum lim dot ddot hat bar epsilon phi left right".split()
)


def without_comments(text: str) -> str:
    return re.sub(
        r"\\.|%.*", lambda match: " " * len(match[0]) if match[0][0] == "%" else match[0], text
    )


def _group(text: str, start: int) -> tuple[str, int] | None:
    if command := re.compile(r"\\[A-Za-z]+").match(text, start):
        return command[0], command.end()
    depth = 0
    for match in (
        re.compile(r"\\.|[{}]", re.S).finditer(text, start, start + 5000)
        if text[start : start + 1] == "{"
        else ()
    ):
        depth += (match[0] == "{") - (match[0] == "}")
        if not depth:
            return text[start + 1 : match.start()], match.end()
    return None


def definitions_in(text: str) -> Iterator[tuple[str, Macro, tuple[int, int]]]:
    position = 0
    while match := _DEFINITION.search(text, position):
        position = match.end()
        if not (found := _group(text, position)):
            continue
        body, position = found
        count = int(match["count"] or 0) or len(match["marks"] or "") // 2
        if match["how"] == "DeclareMathOperator":
            body = rf"\operatorname{{{body}}}"
        elif match["how"] == "DeclarePairedDelimiter" and (closing := _group(text, position)):
            body, count, position = rf"\left{body} #1\right{closing[0]}", 1, closing[1]
        yield (
            match["name"],
            Macro(body.replace("\\xspace", ""), count, match["default"]),
            (match.start(), position),
        )


class _Project:
    """The files that a document may draw on: those under its project's root."""

    def __init__(self, document: Path) -> None:
        self.folder = document.absolute().parent.resolve()
        marked = (
            folder
            for folder in (self.folder, *self.folder.parents)
            if any((folder / mark).exists() for mark in _ROOT_MARKS)
        )
        here = Path.cwd().resolve()
        self.root = next(
            marked,
            here if self.folder.is_relative_to(here) and here.parent != here else self.folder,
        )
        self.seen = {document.resolve()}
        self.macros: dict[str, Macro] = {}

    def text_of(self, path: Path) -> str | None:
        try:
            path = path.resolve()
            return (
                decode(read_bytes(path))
                if path.is_relative_to(self.root) and path.is_file()
                else None
            )
        except (UnreadableFile, OSError, RuntimeError, ValueError):
            return None

    def load(self, name: str, suffix: str, folder: Path) -> bool:
        names = [name] if name.endswith(suffix) else [name + suffix, name]
        for path in (base / each for base in (folder, self.folder, self.root) for each in names):
            if (text := self.text_of(path)) is not None:
                if path.resolve() not in self.seen and len(self.seen) < MAX_INCLUDED:
                    self.seen.add(path.resolve())
                    self.read(text, path.parent, preamble_only=True)
                return True
        return False

    def read(self, text: str, folder: Path, preamble_only: bool = False) -> None:
        text = without_comments(text)
        text = text.partition("\\begin{document}")[0] if preamble_only else text
        for how, option, braced, bare in _INCLUSION.findall(text):
            for name in map(str.strip, (braced or bare).split(",")):
                if name == "subfiles" and how == "documentclass":
                    self.load(option.strip(), ".tex", folder)
                elif how in ("input", "include"):
                    self.load(name, ".tex", folder)
                elif (
                    not self.load(name, ".cls" if how == "documentclass" else ".sty", folder)
                    and name in self.styles
                ):
                    self.load(self.styles[name].name, ".sty", self.styles[name].parent)
        self.macros |= {name: macro for name, macro, _ in definitions_in(text)}

    @cached_property
    def styles(self) -> dict[str, Path]:
        """Packages kept in another folder of the project."""
        is_a_project = self.root != self.folder or (self.root / ".git").exists()
        patterns = ("*/*.sty", "*/*/*.sty") if is_a_project else ("*/*.sty",)
        return {path.stem: path for pattern in patterns for path in sorted(self.root.glob(pattern))}

    def read_parent(self, document: Path, text: str) -> None:
        """A chapter's macros are in the file that names it, or that it names."""
        for name in re.findall(
            r"%\s*!\s*TEX\s+root\s*=\s*(\S+)|%\s*\\input\{([^}]+)\}", text[:2000], re.I
        ):
            if self.load("".join(name), ".tex", self.folder):
                return
        wanted = re.compile(
            rf"\\(?:input|include|subfile|import\{{[^}}]*\}})\s*\{{(?:[^}}]*/)?{re.escape(document.stem)}(?:\.tex)?\}}"
        )
        for folder in (self.folder, *list(self.folder.parents)[:2]):
            for path in (
                sorted(folder.glob("*.tex"))[:MAX_INCLUDED]
                if folder.is_relative_to(self.root)
                else ()
            ):
                if wanted.search(self.text_of(path) or ""):
                    self.load(path.name, ".tex", folder)
                    return

    def read_book_settings(self) -> None:
        for folder in (self.folder, *self.folder.parents):
            for name in ("_config.yml", "myst.yml"):
                if (text := self.text_of(folder / name)) is not None:
                    self.macros |= _from_yaml(text)
                    return


def _from_yaml(text: str) -> dict[str, Macro]:
    """MathJax's and MyST's macros, at any depth."""
    if not re.search(r"\b(macros|math):", text, re.I):
        return {}
    import yaml

    found: dict[str, Macro] = {}
    try:
        stack = [yaml.safe_load(text)]
    except (yaml.YAMLError, RecursionError, ValueError):
        return {}
    for _ in range(10_000):
        if not stack:
            break
        node = stack.pop()
        for key, value in node.items() if isinstance(node, dict) else ():
            if str(key).lower() in ("macros", "math") and isinstance(value, dict):
                bodies = {
                    name: body[0] if isinstance(body, list) and body else body
                    for name, body in value.items()
                }
                found |= {
                    str(name).lstrip("\\"): macro_of(body)
                    for name, body in bodies.items()
                    if isinstance(body, str)
                }
            else:
                stack.append(value)
    return found


def macro_of(body: str) -> Macro:
    return Macro(body, max(map(int, re.findall(r"#(\d)", body)), default=0))


def macros_of(source: Source) -> dict[str, Macro]:
    macros: dict[str, Macro] = {}
    if source.path and source.kind in ("markdown", "latex"):
        project = _Project(source.path)
        if source.kind == "markdown":
            project.read_book_settings()
        else:
            if "\\documentclass" not in source.text:
                project.read_parent(source.path, source.text)
            project.read(source.text, project.folder)
        macros = project.macros
    if source.kind == "markdown" and source.text.startswith("---\n"):
        macros |= _from_yaml(source.text[4:].partition("\n---")[0])
    own = without_comments(source.text) if source.kind == "latex" else source.text
    macros |= {name: macro for name, macro, _ in definitions_in(own)}
    return {name: macro for name, macro in macros.items() if name not in _KEPT}
