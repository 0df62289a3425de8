"""What the plots share: a paper's size and type, and the labels that keep a figure honest."""

import textwrap
from pathlib import Path
from typing import Any, Iterable

from matplotlib import rcParams
from matplotlib.figure import Figure

from .curves import Curve

WIDTH, PANEL_HEIGHT, LINE_HEIGHT = 7.0, 3.0, 0.125  # inches; the width of two columns
CAPTION_COLUMNS = 130

# Okabe and Ito's colours, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY, YELLOW = COLOURS = (
    "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#F0E442")
GREY = "#C8C8C8"

rcParams.update({
    "font.size": 9, "figure.titlesize": 10, "legend.fontsize": 8, "legend.frameon": False,
    "axes.axisbelow": True, "grid.alpha": 0.3, "savefig.dpi": 200, "lines.markersize": 4.5,
    "errorbar.capsize": 2.5,
    "pdf.fonttype": 42,  # publishers refuse the default, Type 3
    "svg.fonttype": "none", "svg.hashsalt": "fqfactor"})


def literal(text: str) -> str:
    """For matplotlib, which takes dollars for mathematics, and needs valid Unicode."""
    return text.encode(errors="replace").decode().replace("$", r"\$")


def new_figure(heading: str, curves: list[Curve], remarks: Iterable[str] = (),
               height: float = PANEL_HEIGHT) -> Any:
    """The conditions of the curves, and their notes, are printed below the axes."""
    caption = [*remarks, *(" ".join([f"{curve.summary}.", *curve.notes]) for curve in curves)]
    lines = [line for text in caption for line in textwrap.wrap(text, CAPTION_COLUMNS)]
    figure = Figure(figsize=(WIDTH, height + LINE_HEIGHT * len(lines)), layout="constrained")
    figure.suptitle(literal(textwrap.fill(f"{heading}: {curves[0].runs[0].title}", 88)))
    figure.supxlabel(literal("\n".join(lines)), x=0.01, ha="left", size=7, color="0.25")
    return figure


def save(figure: Any, curves: list[Curve], stem: Path, formats: Iterable[str]) -> None:
    """Each panel of a simulation says so inside its frame, where cropping leaves it.

    The plots keep their upper left corner free for that.
    """
    for axes in figure.axes if curves[0].runs[0].setting.simulated else []:
        axes.annotate("SIMULATED", (0, 1), (5, -5), xycoords="axes fraction", va="top",
                      textcoords="offset points", size=8, weight="bold", color=RED)
    for suffix in formats:
        figure.savefig(stem.with_name(f"{stem.name}.{suffix}"))
