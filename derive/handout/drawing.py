"""Figures as bytes that are the same from one build to the next."""

from __future__ import annotations

import io

from derive.script.model import Figure

_STYLE = {
    "font.family": "serif", "font.size": 10, "mathtext.fontset": "cm", "svg.hashsalt": "derive",
    "axes.spines.top": False, "axes.spines.right": False, "lines.linewidth": 1.4,
}  # fmt: skip
_UNDATED = {
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}


def drawn(figure: Figure, language: str, suffixes: set[str]) -> dict[str, bytes]:
    import matplotlib.figure
    import matplotlib.style

    with matplotlib.style.context(["default", _STYLE]):
        canvas = matplotlib.figure.Figure(figsize=(4.2, 2.9))
        axes = canvas.add_subplot()
        figure.draw(axes, language)
        if language == "fr":
            for axis in (axes.xaxis, axes.yaxis):
                if axis.get_scale() == "linear":
                    axis.set_major_formatter(
                        lambda value, _: f"{value:g}".replace(".", ",").replace("-", "−")
                    )
        files = {}
        for suffix in sorted(suffixes):
            buffer = io.BytesIO()
            canvas.savefig(buffer, format=suffix, bbox_inches="tight", metadata=_UNDATED[suffix])
            files[f"figures/{figure.id}-{language}.{suffix}"] = buffer.getvalue()
    return files
