"""Sliders that leave a picture behind for viewers with no kernel."""

import inspect
from collections.abc import Callable
from typing import Any

from matplotlib.figure import Figure

from smoothlib._style import WIDTH, png, show

__all__ = ["slider"]


def slider(draw: Callable[..., Any], *, panels: int = 1, **ranges: Any) -> None:
    """Show a figure that is redrawn when a slider moves.

    Parameters
    ----------
    draw : callable
        Takes one matplotlib Axes per panel, then a keyword argument per slider. Its defaults
        are where the sliders start.
    panels : int
        The number of panels, side by side.
    **ranges : (low, high, step)
        One slider each. Three integers make a slider of integers.

    Examples
    --------
    >>> def draw(ax, c=0.5):
    ...     sl.plots.path(sl.MAR(c).simulate(200, rng=1), log=True, ax=ax)
    >>> sl.widgets.slider(draw, c=(0.05, 0.95, 0.05))
    <a figure with sliders: c>
    """
    try:
        import ipywidgets
    except ImportError as error:
        raise ImportError("sliders need ipywidgets: pip install ipywidgets") from error

    parameters = inspect.signature(draw).parameters
    controls = {}
    for name, span in ranges.items():
        if name not in parameters or not isinstance(span, tuple | list) or len(span) != 3:
            raise ValueError(
                f"{name}={span!r} must name an argument of draw, and be (low, high, step)"
            )
        low, high, step = span
        start = parameters[name].default
        whole = all(isinstance(number, int) for number in span)
        controls[name] = (ipywidgets.IntSlider if whole else ipywidgets.FloatSlider)(
            value=low if start is inspect.Parameter.empty else start,
            min=low,
            max=high,
            step=step,
            description=name,
            continuous_update=False,  # or redraws would queue up behind a drag
        )
    image = ipywidgets.Image(format="png", layout={"max_width": "100%"})

    def redraw(_: object = None) -> None:
        figure = Figure(figsize=(WIDTH, 3.8), layout="constrained")
        axes = figure.subplots(1, panels, squeeze=False)[0]
        draw(*axes, **{name: control.value for name, control in controls.items()})
        image.value = png(figure)

    redraw()
    for control in controls.values():
        control.observe(redraw, "value")
    box = ipywidgets.VBox([*controls.values(), image])
    text = f"<a figure with sliders: {', '.join(controls)}>"
    show({**box._repr_mimebundle_(), "image/png": bytes(image.value), "text/plain": text})
