import ipywidgets
import pytest

import smoothlib as sl


def test_a_slider_shows_a_picture_and_redraws_it(monkeypatch):
    shown, calls, boxes = [], [], []
    monkeypatch.setattr("smoothlib.widgets.show", shown.append)
    monkeypatch.setattr(ipywidgets.Widget, "_widget_construction_callback", boxes.append)

    def draw(left, right, c=0.5, n=3):
        calls.append((c, n))
        left.plot([0, c], [0, n])

    sl.widgets.slider(draw, panels=2, c=(0.1, 0.9, 0.1), n=(1, 5, 1))
    (bundle,) = shown
    assert bundle["image/png"].startswith(b"\x89PNG")
    assert "application/vnd.jupyter.widget-view+json" in bundle
    c, n, image = next(box for box in boxes if isinstance(box, ipywidgets.VBox)).children
    c.value, n.value = 0.8, 4
    assert calls == [(0.5, 3), (0.8, 3), (0.8, 4)]
    assert isinstance(calls[-1][1], int)
    assert bytes(image.value) != bundle["image/png"]


def test_a_range_must_name_an_argument():
    with pytest.raises(ValueError, match="must name an argument of draw"):
        sl.widgets.slider(lambda ax, c: None, p=(0, 1, 0.1))
