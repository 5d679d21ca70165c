"""The manual's page on the rules, from their files."""

from __future__ import annotations

import sys

from derive.document.rules import RULES
from derive.document.rules.rule import Rule

_INTRODUCTION = """\
# Rules

A step that does not follow is blamed by the first of these rules that applies. An `error` refutes it, with a counterexample. A `warning` makes it suspect, and so does an error that only the numerical model confirms. [Settings](ci-and-classes.md#settings) change a rule's tier. Precision is the number of flags that were slips, as [measured](benchmarks.md#published-documents).

`make rules` writes this page from `derive/document/rules/`.
"""


def rules_page() -> str:
    return "\n".join([_INTRODUCTION, *map(_section, RULES)])


def _section(rule: Rule) -> str:
    right, flagged = rule.precision
    precision = f"{right} of {flagged}" if flagged else "no flag in the measured documents"
    examples = (
        f"It {verb}:\n\n```text\n{texts[0]}\n```\n"
        for verb, texts in (("flags", rule.flags), ("spares", rule.spares))
    )
    task = [f"For the task:\n\n```text\n{rule.task}\n```\n"] if rule.task else []
    return "\n".join(
        [
            f"## {rule.name}\n\n{rule.reason} Tier: `{rule.tier}`. Precision: {precision}.\n",
            *task,
            *examples,
        ]
    )


if __name__ == "__main__":
    sys.stdout.buffer.write(rules_page().encode())
