"""Plotting chores. Each function that draws one panel takes `ax=` and returns it."""

from collections.abc import Iterable, Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator
from numpy.typing import ArrayLike

from smoothlib import _intervals
from smoothlib._checks import check_between, check_choice
from smoothlib._counts import count_one_level, observed_pairs
from smoothlib._estimators import from_curve, marks
from smoothlib._series import prepare_one
from smoothlib._style import BLUE, ESTIMATORS, GREY, ORANGE, PURPLE, RC, SKY, TRUTH, WIDTH, YELLOW

__all__ = [
    "against_level",
    "error_grid",
    "errors",
    "intervals",
    "neighbours",
    "panels",
    "path",
    "use_style",
    "versus",
]

_METRICS = {
    "bias": "bias",
    "sd": "standard deviation",
    "mae": "mean absolute error",
    "rmse": "RMSE",
}


def use_style() -> None:
    """Give every later figure the course's look.

    Examples
    --------
    >>> sl.plots.use_style()
    """
    mpl.rcParams.update(RC)


def panels(rows: int = 1, columns: int = 1, *, height: float | None = None, **options: Any) -> Any:
    """Open a figure as wide as the page, and return its axes.

    Parameters
    ----------
    rows, columns : int
        The grid of panels.
    height : float, optional
        In inches.
    **options
        For `matplotlib.pyplot.subplots`, such as `sharey=True`.

    Examples
    --------
    >>> left, right = sl.plots.panels(1, 2, sharey=True)
    """
    import matplotlib.pyplot as plt  # a report or a slider does without it

    size = (WIDTH, height or 1.4 + 2.4 * rows)
    return plt.subplots(rows, columns, figsize=size, layout="constrained", **options)[1]


def path(
    x: ArrayLike,
    u: float = 0.95,
    *,
    threshold: float | None = None,
    tail: str = "upper",
    title: str = "",
    log: bool = False,
    legend: bool = True,
    ax: Axes | None = None,
) -> Axes:
    """Draw a series with its threshold, a dot on each exceedance and a ring on each upcrossing.

    Parameters
    ----------
    x, u, threshold, tail
        As in `smoothlib.smoothness`.
    title : str
        Shown as plain text.
    log, legend : bool
        Whether the values are on a logarithmic axis, and whether the marks are explained.

    Examples
    --------
    >>> sl.plots.path(sl.datasets.load("rain")).get_ylabel()
    'precipitation (mm)'
    """
    record = prepare_one(x, tail=tail)
    q = count_one_level(record, u, threshold, 1).threshold
    high, steps_up = marks(record, q)
    times, values = record.times, record.sign * record.values
    crowded = values.size > 2000
    ax = ax or panels()
    ax.plot(times, values, color=GREY, linewidth=0.4 if crowded else 1)
    ax.axhline(record.sign * q[0], linestyle="--", label="threshold", zorder=3, **TRUTH)
    dot = {"color": BLUE, "markersize": 2 if crowded else 5, "label": "exceedance"}
    ax.plot(times[high], values[high], "o", **dot)  # type: ignore[arg-type]
    if not crowded:  # rings would hide the dots
        ring: dict[str, Any] = {"fillstyle": "none", "markersize": 10, "markeredgewidth": 1.5}
        ax.plot(times[steps_up], values[steps_up], "o", color=ORANGE, label="upcrossing", **ring)
    ax.set_ylabel(record.name or "value", parse_math=False)
    ax.set_title(title, parse_math=False)
    ax.set(xlabel="time step" if record.grid is None else "date", yscale="log" if log else "linear")
    ax.margins(x=0.01, y=0.08)
    if legend:
        _legend_above(ax)
    return ax


def neighbours(x: ArrayLike, u: float = 0.95, *, title: str = "", ax: Axes | None = None) -> Axes:
    """Draw each value against the next, both as ranks, and mark the pairs that both exceed u.

    Parameters
    ----------
    x : array_like
        One series, or an array of shape (replicas, 2) that holds one pair per row.
    u : float
        The level.

    Examples
    --------
    >>> sl.plots.neighbours(sl.MAR(0.5).simulate(500, rng=1)).get_xlim()[1].item()
    1.0
    """
    pairs = x if np.shape(x)[1:] == (2,) else np.transpose(observed_pairs(prepare_one(x).values, 1))
    ranks = pd.DataFrame(np.asarray(pairs)).rank(pct=True).to_numpy()
    both = (ranks > check_between("u", u)).all(axis=1)
    ax = ax or panels()
    ax.plot(*ranks[~both].T, ".", color=GREY, markersize=2)
    ax.plot(*ranks[both].T, ".", color=BLUE, markersize=4)
    ax.plot([u, u, np.nan, 0, 1], [0, 1, np.nan, u, u], "--", **TRUTH)
    ax.set(xlabel="$V_i$", ylabel="$V_{i+1}$", xlim=(0, 1), ylim=(0, 1))
    ax.set_title(title, parse_math=False)
    return ax


def against_level(
    x: ArrayLike,
    u: ArrayLike | None = None,
    *,
    methods: str | Sequence[str] = "ff",
    model: Any = None,
    lag: int = 1,
    tail: str = "upper",
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw estimates against the attained level, the first with its pointwise 95% band.

    Parameters
    ----------
    x, lag, tail
        As in `smoothlib.smoothness`.
    u : 1-D array_like, optional
        The levels. By default from 0.8 to where the exceedances run out, or 0.995.
    methods : str or sequence of str
        Any of "ff", "log" and "sec"; or "chi_bar" by itself.
    model : model, optional
        Its exact curve is drawn too.

    Examples
    --------
    >>> sl.plots.against_level(sl.datasets.load("river"), methods=["ff", "log"]).get_xlabel()
    'level u'
    """
    if model is not None and tail != "upper":
        raise ValueError(f"a model's exact curve is its upper tail's; omit it with tail={tail!r}")
    names = [methods] if isinstance(methods, str) else list(methods)
    record = prepare_one(x, tail=tail, lag=lag)
    ax = ax or panels()
    for name in names:
        check_choice("methods", name, ["chi_bar"] if names == ["chi_bar"] else ["ff", "log", "sec"])
        table = _intervals.by_level(record, u, name, lag)
        style: dict[str, Any] = {"marker": "o" if len(table) < 6 else ""} | ESTIMATORS[name]
        ax.plot(table["value"], **style)
        if name == names[0]:
            _band(ax, table.index, table["low"], table["high"], ESTIMATORS[name]["color"])
    is_chi_bar, levels = names == ["chi_bar"], table.index.to_numpy()
    if model is not None:
        exact = model.tail_dependence(levels, lag=lag)
        if is_chi_bar:
            exact = from_curve("chi_bar", exact, 1 - levels)
        else:
            ax.axhline(model.tail_dependence(lag=lag), linestyle="--", label="λ", **TRUTH)
        ax.plot(levels, exact, label="exact" if is_chi_bar else "exact λ(u)", **TRUTH)
    if levels.size > 1:
        ticks = [t for t in (0.5, 0.8, 0.9, 0.95, 0.99, 0.999) if t > levels[0] - 0.01]
        ticks = [t for t in ticks if 1 - t > 0.9 * (1 - levels[-1])]
        ax.set_xscale("logit")  # room for the high levels
        ax.set_xticks(ticks, [f"{t:g}" for t in ticks])
        ax.xaxis.set_minor_locator(NullLocator())
    ax.set(xlabel="level u", ylabel=r"$\bar\chi(u)$" if is_chi_bar else "estimate")
    ax.set_ylim(min(ax.get_ylim()[0], -0.02), 1.02)
    ax.set_title(title, parse_math=False)
    if model is not None or not is_chi_bar:
        ax.legend(ncols=3, columnspacing=1)
    return ax


def intervals(
    table: pd.DataFrame,
    *,
    truth: ArrayLike | None = None,
    ylabel: str = "estimate",
    title: str = "",
    ax: Axes | None = None,
) -> Axes:
    """Draw each row's `value` with a bar from `low` to `high`.

    Parameters
    ----------
    table : pandas.DataFrame
        Such as the result of `smoothlib.extremogram` or `smoothlib.seasonal_smoothness`.
    truth : float or 1-D array_like, optional
        The exact value for each row. Bars that miss it are drawn in another colour.

    Examples
    --------
    >>> sl.plots.intervals(sl.extremogram(sl.datasets.load("river"))).get_xlabel()
    'lag'
    """
    ax = ax or panels()
    missed = np.zeros(len(table), bool)
    if truth is not None:
        exact = np.broadcast_to(truth, len(table))
        missed = (exact < table["low"].to_numpy()) | (exact > table["high"].to_numpy())
        ax.plot(table.index, exact, label="exact", **TRUTH)
    ax.vlines(table.index, table["low"], table["high"], np.where(missed, ORANGE, BLUE).tolist())
    ax.plot(table["value"][~missed], "o", color=BLUE, markersize=5)
    if missed.any():
        ax.plot(table["value"][missed], "s", color=ORANGE, markersize=5, label="a miss")
    if "independence" in table.attrs:
        ax.axhline(table.attrs["independence"], color=GREY, linestyle="--", label="independence")
    if pd.api.types.is_integer_dtype(table.index):
        ax.locator_params(axis="x", integer=True, min_n_ticks=1)
    ax.set(xlabel=table.index.name or "", ylabel=ylabel)
    ax.set_title(title, parse_math=False)
    if ax.get_legend_handles_labels()[0]:
        ax.legend()
    return ax


def versus(
    x: ArrayLike,
    exact: ArrayLike,
    simulated: ArrayLike,
    *,
    label: str = "",
    ax: Axes | None = None,
    **labels: Any,
) -> Axes:
    """Draw theory as a line and simulation as dots. Call it again to add another case.

    Parameters
    ----------
    x, exact, simulated : 1-D array_like
        The positions, and the two values at each.
    label : str
        The name of this case, if the panel has several.
    **labels
        For `Axes.set`, such as `xlabel` and `title`.

    Examples
    --------
    >>> sl.plots.versus([1, 2], [0.5, 0.25], [0.49, 0.26], xlabel="lag").get_xlabel()
    'lag'
    """
    ax = ax or panels()
    case = len(ax.lines) // 2 % 4
    color = (PURPLE, YELLOW, SKY, GREY)[case] if label else BLUE  # not the estimators' colours
    ax.plot(x, exact, label="" if case else "exact", **TRUTH)
    ax.plot(x, simulated, "os^D"[case], color=color, label=label or "simulated")
    ax.set(**labels)
    ax.legend()
    return ax


def errors(
    table: pd.DataFrame, metric: str = "bias", *, model: Any = None, ax: Axes | None = None
) -> Axes:
    """Draw a study's error against the level, within two Monte Carlo standard errors.

    Parameters
    ----------
    table : pandas.DataFrame
        From `smoothlib.study`, for one n, and for one model unless `model` picks it.
    metric : {"bias", "sd", "mae", "rmse"}
    model : model, optional
        Adds the bias that an endless series would have: λ(u) − λ for FF and SEC, and
        2 − log C(u, u) / log u − λ for LOG. Under "mae" and "rmse", its absolute value.

    Examples
    --------
    >>> table = sl.study(sl.MAR(0.5), u=[0.9, 0.95], rng=1)
    >>> sl.plots.errors(table, "rmse", model=sl.MAR(0.5)).get_ylabel()
    'RMSE'
    """
    check_choice("metric", metric, _METRICS)
    if model is not None and (table["model"] == repr(model)).any():
        table = table[table["model"] == repr(model)]
    if table["model"].nunique() != 1 or table["n"].nunique() != 1:
        raise ValueError(
            f"table holds {table['model'].nunique()} models and {table['n'].nunique()} values of "
            "n, and a panel shows one of each; pass model=, or pick rows with table.query"
        )
    ax = ax or panels()
    for name, rows in table.sort_values("u", kind="stable").groupby("estimator", sort=False):
        (line,) = ax.plot(rows["u"], rows[metric], **ESTIMATORS.get(str(name), {"label": name}))
        if metric != "sd":
            margin = 2 * rows[f"{metric}_se"]
            _band(ax, rows["u"], rows[metric] - margin, rows[metric] + margin, line.get_color())
    if model is not None and metric != "sd":
        u = np.linspace(table["u"].min(), table["u"].max(), 50)
        curve = np.array([model.tail_dependence(level) for level in u])
        log = from_curve("log", curve, 1 - u)
        for target, style, names in ((curve, "-", ["ff", "sec"]), (log, "--", ["log"])):
            if not (shown := [name for name in names if name in set(table["estimator"])]):
                continue
            bias, label = target - model.tail_dependence(), f"{', '.join(shown).upper()}: n = ∞"
            ax.plot(u, bias if metric == "bias" else abs(bias), style, label=label, **TRUTH)
    if metric != "bias":
        ax.update_datalim([(table["u"].min(), 0)])
        ax.autoscale_view()
    ax.set(xlabel="level u", ylabel=_METRICS[metric])
    ax.set_title(table["model"].iloc[0], parse_math=False)
    ax.legend()
    return ax


def error_grid(table: pd.DataFrame, metric: str, models: Iterable[Any]) -> Any:
    """Draw `errors` for several models, three to a row, and return the axes.

    Examples
    --------
    >>> table = sl.study(u=[0.9, 0.95], rng=1)
    >>> sl.plots.error_grid(table, "bias", sl.PAPER_MODELS).shape
    (3, 3)
    """
    models = list(models)
    rows = -(-len(models) // 3)
    axes = panels(rows, 3, height=1 + 2.3 * rows, sharex=True, sharey=True, squeeze=False)
    for ax, model in zip(axes.flat, models, strict=False):
        errors(table, metric, model=model, ax=ax).legend().remove()
        ax.label_outer()
    for ax in axes.flat[len(models) :]:
        ax.set_visible(False)
    first = axes[0, 0]
    first.figure.legend(*first.get_legend_handles_labels(), loc="outside upper center", ncols=6)
    return axes


def _band(ax: Axes, x: Any, low: Any, high: Any, color: Any) -> None:
    ax.fill_between(x, low, high, color=color, alpha=0.18, linewidth=0)


def _legend_above(ax: Axes) -> None:
    spacing: dict[str, Any] = {"borderaxespad": 0, "columnspacing": 0.8, "handletextpad": 0.3}
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, **spacing)


def _overview(record: Any, u: float, lags: int) -> Figure:
    """Draw the report's four panels, from a record that was prepared for that many lags."""
    counts = count_one_level(record, u, None, 1)
    by_lag = _intervals.by_lag(record, counts, list(range(1, lags + 1)), True, 0.95)
    with mpl.rc_context(RC):
        figure = Figure(figsize=(WIDTH, 6.8))
        axes = figure.subplot_mosaic("PPP;LEC")
        path(record, u, title="The series", ax=axes["P"])
        against_level(record, methods=["ff", "log"], title="By level", ax=axes["L"])
        intervals(by_lag, ylabel="FF at that lag", title="Extremogram", ax=axes["E"])
        against_level(record, methods="chi_bar", title="Rises to 1 if λ > 0", ax=axes["C"])
    return figure
