"""The one look of the course's figures, and how they reach a notebook."""

import io
from typing import Any

from cycler import cycler
from matplotlib.figure import Figure

# Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, PURPLE = "#0072B2", "#D55E00", "#009E73", "#CC79A7"
YELLOW, SKY, GREY = "#E69F00", "#56B4E9", "#777777"
WIDTH = 10

ESTIMATORS: dict[str, dict[str, Any]] = {
    "ff": {"color": BLUE, "linestyle": "-", "label": "FF"},
    "log": {"color": ORANGE, "linestyle": "--", "label": "LOG"},
    # SEC mostly lies on top of FF, so it needs markers to be seen.
    "sec": {
        "color": GREEN,
        "linestyle": ":",
        "label": "SEC",
        "marker": "o",
        "markevery": 0.15,
        "markersize": 5,
    },
    "pooled": {"color": PURPLE, "linestyle": "-.", "label": "pooled"},
    "chi_bar": {"color": YELLOW, "linestyle": "-", "label": "estimate"},
}
TRUTH: dict[str, Any] = {"color": "black", "linewidth": 1.2}

RC: Any = {
    "figure.figsize": (WIDTH, 3.8),
    "figure.dpi": 120,
    "figure.constrained_layout.use": True,
    "font.size": 12,
    "axes.titlesize": 13,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, PURPLE, YELLOW, SKY]),
    "grid.color": "#EBEBEB",
    "lines.linewidth": 2,
    "legend.fontsize": 11,
    "legend.edgecolor": "none",
    "date.converter": "concise",
}


def png(figure: Figure) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", pil_kwargs={"compress_level": 3})
    return buffer.getvalue()


def show(bundle: dict[str, Any]) -> None:
    """Display one notebook output that holds several formats."""
    from IPython import display

    display.publish_display_data(bundle)  # type: ignore[no-untyped-call]
