"""Terms as MathML. Only our printer's LaTeX reaches latex2mathml, never a user's own."""

from __future__ import annotations

import html
import re
from functools import lru_cache
from xml.etree import ElementTree

from latex2mathml.converter import convert_to_element

from derive.kernel.term import Term
from derive.notation.printer import latex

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


@lru_cache(maxsize=4096)
def from_latex(text: str, display: bool = False) -> str:
    root = convert_to_element(text)
    if display:
        root.set("displaystyle", "true")
    for element in root.iter():
        # The converter leaves character references as text, and copies attributes as it is told.
        element.text = element.text and html.unescape(element.text)
        element.attrib = {
            name: value for name, value in element.attrib.items() if name in _ATTRIBUTES
        }
        if element.tag == "mover" and len(element) == 2:
            element.set("accent", "true")
            mark = html.unescape(element[1].text or "")
            element[1].text = "\u20d7" if mark == "→" and len(element[0]) <= 1 else mark
            element[1].set("stretchy", "false" if len(element[0]) <= 1 else "true")
        elif (
            element.tag == "mi"
            and re.fullmatch("[a-z]{2,}", element.text or "")
            and element.text != "lim"
        ):
            element.set("class", "f")
    return ElementTree.tostring(root, encoding="unicode")


def mathml(term: Term, french: bool = False, display: bool = False) -> str:
    return from_latex(latex(term, french), display)
