"""Terms as MathML. Only our printer's LaTeX reaches latex2mathml, never a user's own."""

from __future__ import annotations

import html
import re
from functools import lru_cache
from xml.etree import ElementTree

from latex2mathml.converter import convert_to_element

from derive.notation.printing.latex import latex
from derive.notation.printing.plain import plain
from derive.terms.term import Term

_ATTRIBUTES = frozenset(
    {
        "xmlns",
        "display",
        "mathvariant",
        "stretchy",
        "fence",
        "form",
        "accent",
        "width",
        "linethickness",
        "displaystyle",
        "minsize",
        "maxsize",
    }
)
_MARKS = {"˙": ".", "¨": "..", "→": "→"}


# The converter sets one letter in italics whatever it is told, and a comma as punctuation.
_UPRIGHT = re.compile(r"\\mathrm\{([A-Za-z]+)\}")
_DECIMAL_COMMA = re.compile(r"(?<=\d)\{,\}(?=\d)")


@lru_cache(maxsize=4096)
def from_latex(text: str, display: bool = False) -> str:
    point = "," if _DECIMAL_COMMA.search(text) else "."
    text = _UPRIGHT.sub(r"\\text{\1}", _DECIMAL_COMMA.sub(".", text))
    root = convert_to_element(text)
    if display:
        root.set("displaystyle", "true")
    for element in root.iter():
        # The converter leaves character references as text, and copies attributes as it is told.
        element.text = element.text and html.unescape(element.text)
        element.attrib = {
            name: value for name, value in element.attrib.items() if name in _ATTRIBUTES
        }
        if element.tag == "mn" and element.text:
            element.text = element.text.replace(".", point)
        _mend(element)
    return ElementTree.tostring(root, encoding="unicode")


def _mend(element: ElementTree.Element) -> None:
    """What browsers set badly: accents on letters, primes, function names and unary minus."""
    texts = [html.unescape(child.text or "") for child in element]
    if element.tag == "mover" and len(texts) == 2 and texts[1] in _MARKS:
        element.set("accent", "false")
        element[1].text = _MARKS[texts[1]]
        element[1].attrib = {"stretchy": str(len(element[0]) > 1).lower()}
    elif element.tag == "msup" and texts[1:] in (["′"], ["″"], ["‴"]):
        element.tag, element[1].tag = "mrow", "mi"
    elif element.tag == "mi" and re.fullmatch("[a-z]{2,}", element.text or ""):
        element.set("class", "f")
    for before, text, child in zip(["", *texts], texts, element, strict=False):
        if text == "−" and before in tuple("=(<>≤≥≈["):
            child.attrib |= {"form": "prefix"}


def mathml(term: Term, french: bool = False, display: bool = False) -> str:
    try:
        return from_latex(latex(term, french), display)
    except Exception:  # the converter's errors share no base class; a page must still show the step
        return f"<math><mtext>{html.escape(plain(term, french))}</mtext></math>"
