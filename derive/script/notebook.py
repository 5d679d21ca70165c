"""A derivation as Markdown, for Jupyter."""

from __future__ import annotations

from collections.abc import Sequence

from derive.locales.messages import say
from derive.notation.printing.latex import latex
from derive.notation.printing.markdown import markdown_math, markdown_text
from derive.script.model import Block, Display, Paragraph, Passage, Recall
from derive.terms.operators import Op
from derive.terms.term import Term, joined


def with_conditions(relation: Term, conditions: Sequence[Term]) -> str:
    provided = r",\ ".join(map(latex, conditions))
    return latex(relation) + (rf"\qquad\text{{if }}{provided}" if provided else "")


def derivation_markdown(title: str, blocks: Sequence[Block]) -> str:
    return "\n\n".join([f"**{markdown_text(title)}**", *filter(None, map(_block, blocks))])


def _prose(passage: Passage | None) -> str:
    words = passage["en"] if passage else ()
    return "".join(
        markdown_text(w) if isinstance(w, str) else markdown_math(latex(w)) for w in words
    )


def _block(block: Block) -> str:
    if isinstance(block, Paragraph):
        return _prose(block.text)
    if isinstance(block, Recall):
        return f"{markdown_text(say('quoted', detail=block.source.title.en))}\n\n$${latex(block.statement)}$$"
    return _display(block) if isinstance(block, Display) else ""


def _display(display: Display) -> str:
    whole = joined(Op.AND, [row.relation for row in display.rows])
    formula = with_conditions(whole, display.conditions)
    if display.kind == "result":
        formula = rf"\boxed{{{formula}}}"
    elif display.is_declared:
        formula += rf"\qquad\text{{({say(display.kind)})}}"
    return f"{_prose(display.lead)}\n\n$${formula}$$".strip()
