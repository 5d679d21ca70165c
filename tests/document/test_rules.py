import json
import pickle

import pytest

from derive.document.check import check_section
from derive.document.formats.source import from_text
from derive.document.marking.task import read_task
from derive.document.options import Options
from derive.document.rules import RULES
from derive.document.sections import Document
from derive.frontends import long_documents
from derive.frontends.batch import check_source

BY_NAME = pytest.mark.parametrize("rule", RULES, ids=[rule.name for rule in RULES])
SUSPECT = "v = 2π r/T and a = v^2/r\nThe acceleration is a = 2π^2 r/T^2\n"


@pytest.fixture
def check_example(rule, tmp_path):
    (path := tmp_path / "task.md").write_text(rule.task, "utf-8")
    task = read_task(path, Options()) if rule.task else None
    return lambda text, **options: (
        check_source(from_text(text), "-", Options(**options), task).steps
    )


@BY_NAME
def test_a_rule_flags_its_examples_in_its_tier(check_example, rule):
    assert rule.flags
    for text in rule.flags:
        (step,) = (each for each in check_example(text) if each.rule == rule.name)
        assert (step.status == "refuted", step.is_suspect) == (
            rule.tier == "error",
            rule.tier == "warning",
        )
        assert rule.name not in [
            each.rule for each in check_example(text, rules={rule.name: "off"})
        ]


@BY_NAME
def test_no_rule_flags_what_one_spares(check_example, rule):
    assert rule.spares
    assert [step.rule for text in rule.spares for step in check_example(text) if step.rule] == []


@pytest.mark.parametrize("form", ["text", "json", "junit", "github", "sarif"])
def test_a_suspect_step_is_a_warning_with_its_rule_and_suggestion(derive_in, form):
    run = derive_in("check", "a.txt", "--format", form, files={"a.txt": SUSPECT})
    assert run.returncode == 0
    assert (
        "near-miss" in run.stdout
        and "r/T^2" in run.stdout.rpartition("did you mean" if form != "json" else "suggestion")[2]
    )


def test_strictness_and_settings_make_a_suspect_step_fail(derive_in):
    assert derive_in("check", "a.txt", "--strict", files={"a.txt": SUSPECT}).returncode == 1
    run = derive_in(
        "check", "a.txt", "--format", "json", files={"derive.toml": 'rules.near-miss = "error"'}
    )
    assert (run.returncode, json.loads(run.stdout)["summary"]["refuted"]) == (1, 1)
    run = derive_in("check", "a.txt", files={"derive.toml": 'rules.near-mis = "off"'})
    assert run.returncode == 2 and "near-mis" in run.stderr


def test_the_summary_names_what_was_not_checked(derive_in):
    run = derive_in(
        "check", "a.txt", files={"a.txt": "a = b + c\nso a b = c^5 + 7 a^3\n2 + 2 = 4\n"}
    )
    assert (
        "Checked 1 step of 3. Not checked: 1 premise, 1 undecided or unreadable (line 2)."
        in run.stdout
    )


BOOK = "".join(
    f"# Part {n}\n$E = m c^2 + k_{n}$, so $E - k_{n} = m c^{n}$ and $\\what = 1$.\n"
    for n in (2, 3, 4)
)


def test_a_section_is_checked_alone():
    sections = list(Document(from_text(BOOK), Options()).sections())
    findings = check_section(pickle.loads(pickle.dumps(sections[1])), {}).findings
    assert [finding.judgement.status for _, finding in findings] == [
        "assumed",
        "refuted",
        "unreadable",
    ]


def test_workers_give_the_same_report(monkeypatch):
    monkeypatch.setattr(long_documents, "SECONDS_ALONE", -1)
    alone, shared = (
        check_source(from_text(BOOK), "-", Options(), None, jobs) for jobs in (None, 2)
    )
    assert alone == shared


@pytest.mark.parametrize(
    ("text", "statuses"),
    [
        ("``$1 = 2 + 2$ ` `` and $1 + 1 = 2$", ["proved"]),
        ("- a\n\n  ```\n  $1 = 2 + 2$\n  ```\n\n$1 + 1 = 2$", ["proved"]),
        ("````{note}\n```python\n$1 = 2 + 2$\n```\n$1 + 1 = 3$\n````", ["refuted"]),
        (":::{math}\n:label: a\n1 + 1 = 3\n:::\n$2 = 2$", ["refuted", "proved"]),
        (
            r"$\a = 1$ $\b = 1$ $\c = 1$ $\f = 1$ $\g = 1$ $2 \cdot 3 = 5$",
            ["unreadable"] * 5 + ["refuted"],
        ),
        (
            r"\begin{align}y &= (x+1)^2 \intertext{with $\sin x$ aside} &= x^2 + 2x - 1\end{align}",
            ["assumed", "refuted"],
        ),
        (
            r"$\sum F_x = m a$ and $\sum F_x = f - T$, so $m a = f - T$.",
            ["assumed", "assumed", "proved"],
        ),
        (r"So $\int_A f\,dS = \int_B f\,dS$.", ["assumed"]),
        (
            r"Let $a = 4$. $$b = \frac{a+8}{3} - 4 = \frac{a-4}{8}$$",
            ["assumed", "assumed", "refuted"],
        ),
        (r"$u = k v$, $dv = -dt$ and $t = 0$, so $du = k^2 dv$.", ["assumed"] * 3 + ["refuted"]),
        (
            r"As Kepler would expect, $v^2 = GM/r$ and $T = 2\pi r/v$, so $T^2 = 4\pi^2 r^2/(GM)$ as Kepler would have expected.",
            ["assumed", "assumed", "refuted"],
        ),
    ],
)
def test_statuses(check, text, statuses):
    assert [step.status for step in check(text)] == statuses


def test_a_cited_formula_is_used_from_far_away(check):
    filler = "".join(f"\\section{{S}} $a_{{{n}}} = b c$\n" for n in range(70))
    text = rf"\begin{{equation}} y = 3x \label{{line}} \end{{equation}} {filler} \section{{S}} From \eqref{{line}} we get $x = y/2$."
    assert check(text, "latex")[-1].uses == (1,)


def test_the_language_is_told_from_words():
    text = r"So $a \le b$, $b \le c$, $c \le d$."
    assert check_source(from_text(text), "-", Options(), None).language == "en"


def test_a_false_identity_proves_nothing(check):
    text = r"$M = E - e\sin E$. $$a(E - e\sin E) = aE - ae\sin E = a(E + e\sin E)$$ So $M = E + e\sin E$."
    assert not check(text)[-1].judgement.holds
