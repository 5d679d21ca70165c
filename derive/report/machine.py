"""Reports for programs: JSON, JUnit XML, GitHub's workflow commands and SARIF 2.1.0."""

from __future__ import annotations

import json
import os
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote
from xml.etree import ElementTree

from derive import __version__
from derive.kernel.judgement import Status
from derive.notation.printing.plain import plain
from derive.report.style import Style, full_message, goal_reason, printable, summary
from derive.steps import FileReport, Step, counterexample_of, explain, tally

_RULES = {
    "refuted": "A step is wrong.",
    "conditional": "A step holds only under conditions that are not stated.",
    "undecided": "A step was neither proved nor refuted.",
    "unreadable": "A formula could not be read.",
    "suspect": "A step is probably wrong.",
    "warning": "A step gains solutions, or rests on a premise that is not given.",
    "error": "A file could not be checked.",
}


def step_record(step: Step, language: str) -> dict[str, Any]:
    record = {
        "line": step.line,
        "end_line": step.end_line,
        "column": step.column,
        "source": step.source,
        "read_as": step.read_as(),
        "status": step.status.value,
        "message": explain(step.judgement, language),
        "uses": list(step.uses),
        "constants": [plain(symbol) for symbol in step.judgement.constants],
        "conditions": [plain(condition) for condition in step.judgement.conditions],
        "counterexample": counterexample_of(step.judgement),
        "suggestion": step.fix and step.fix.text,
        "slip": step.fix and step.fix.kind,
        "method": step.judgement.method,
        "misconception": step.misconception,
        "rule": step.rule,
        "suspect": step.is_suspect,
    }
    record |= {"known": True} if step.is_known else {}
    return record | ({"derivation": step.derivation} if step.derivation else {})


def file_record(report: FileReport, language: str) -> dict[str, Any]:
    record: dict[str, Any] = {
        "path": report.path,
        "steps": [step_record(step, language) for step in report.steps],
    }
    record |= (
        {"error": report.error, "error_line": report.error_line or None} if report.error else {}
    )
    return record | (
        {}
        if report.goal_reached is None
        else {"goal_reached": report.goal_reached, "goal_reason": goal_reason(report, language)}
    )


def as_json(reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    counts = Counter(tally([]))
    yield '{"version": 1, "files": ['
    for position, report in enumerate(reports):
        counts.update(tally(report.steps))
        yield (
            ("," if position else "")
            + "\n"
            + json.dumps(file_record(report, style.language_of(report)))
        )
    yield f'\n], "summary": {json.dumps(counts)}}}\n'


def as_junit(reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    root, totals = ElementTree.Element("testsuites", name="derive"), Counter[str]()
    for report in reports:
        path, language = printable(report.path), style.language_of(report)
        suite = ElementTree.SubElement(root, "testsuite", name=path)
        for position, step in enumerate(report.steps, 1):
            name = f"{step.derivation} step {position}, line {step.line}".strip()
            case = ElementTree.SubElement(
                suite,
                "testcase",
                name=name,
                classname=path,
                file=path,
                line=str(step.line),
                time="0",
            )
            if step.fails(style.strict):
                failure = ElementTree.SubElement(
                    case, "failure", message=full_message(step, language), type=step.status.value
                )
                failure.text = printable(step.source)
            elif step.status is not Status.PROVED:
                ElementTree.SubElement(case, "skipped", message=full_message(step, language))
        if report.error:
            case = ElementTree.SubElement(suite, "testcase", name="file", classname=path, time="0")
            ElementTree.SubElement(case, "error", message=printable(report.error))
        counts = {
            "tests": len(suite),
            **{
                key: len(suite.findall(f"*/{tag}"))
                for key, tag in (
                    ("failures", "failure"),
                    ("errors", "error"),
                    ("skipped", "skipped"),
                )
            },
        }
        suite.attrib |= {key: str(count) for key, count in counts.items()} | {"time": "0"}
        totals.update(counts)
    root.attrib |= {key: str(totals[key]) for key in ("tests", "failures", "errors")}
    ElementTree.indent(root)
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        + ElementTree.tostring(root, encoding="unicode")
        + "\n"
    )


def _findings(report: FileReport, style: Style) -> Iterator[tuple[str, str, str, dict[str, int]]]:
    """The rule, level, message and place of each thing worth an annotation."""
    for step in report.steps:
        if step.is_remarkable and not step.is_known:
            level = (
                "error"
                if step.fails(style.strict)
                else "note"
                if step.status is Status.CONDITIONAL
                else "warning"
            )
            place = {"startLine": step.line, "endLine": step.end_line}
            place |= {"startColumn": step.column} if step.line == step.end_line else {}
            yield (
                "suspect"
                if step.is_suspect
                else "warning"
                if step.is_warning
                else step.status.value,
                level,
                full_message(step, style.language_of(report)),
                place,
            )
    if report.error:
        yield "error", "error", printable(report.error), {"startLine": report.error_line or 1}


def _relative(path: str) -> Path:
    whole = Path(path)
    return whole.relative_to(Path.cwd()) if whole.is_relative_to(Path.cwd()) else whole


def as_github(reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    def data(text: str) -> str:
        return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")

    counts, names = (
        Counter(tally([])),
        {"startLine": "line", "endLine": "endLine", "startColumn": "col"},
    )
    for report in reports:
        counts.update(tally(report.steps))
        path = data(_relative(report.path).as_posix()).replace(":", "%3A").replace(",", "%2C")
        for rule, level, message, place in _findings(report, style):
            where = ",".join(f"{names[key]}={value}" for key, value in place.items())
            yield f"::{'notice' if level == 'note' else level} file={path},{where},title=derive%3A {rule}::{data(message)}\n"
    yield summary(counts, style.language or "en") + "\n"


def as_sarif(reports: Iterable[FileReport], style: Style) -> Iterator[str]:
    results = []
    for report in reports:
        path = _relative(report.path)
        uri = path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))
        for rule, level, message, place in _findings(report, style):
            # In SARIF, “](” ends the text of a link, and braces make a placeholder.
            text = message.replace("](", "] (").replace("{", "{{").replace("}", "}}")
            location = {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": place}}
            results.append(
                {"ruleId": rule, "level": level, "message": {"text": text}, "locations": [location]}
            )
    rules = [{"id": rule, "shortDescription": {"text": text}} for rule, text in _RULES.items()]
    run = {
        "tool": {"driver": {"name": "derive", "version": __version__, "rules": rules}},
        "columnKind": "unicodeCodePoints",
        "results": results,
    }
    yield (
        json.dumps(
            {
                "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
                "version": "2.1.0",
                "runs": [run],
            },
            indent=1,
        )
        + "\n"
    )
