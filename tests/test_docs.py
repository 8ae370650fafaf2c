"""The examples in the README and the docstrings run, and the docs point at things that exist."""

import doctest
import importlib
import inspect
import pkgutil
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import smoothlib as sl

ROOT = Path(__file__).parents[1]
MODULES = [module.name for module in pkgutil.walk_packages(sl.__path__, "smoothlib.")]
EXAMPLES = [
    example
    for name in MODULES
    for example in doctest.DocTestFinder().find(
        importlib.import_module(name), extraglobs={"sl": sl, "np": np, "pd": pd}
    )
    if example.examples
]


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def public():
    for name in sl.__all__:
        if inspect.ismodule(member := getattr(sl, name)):
            yield from ((f"{name}.{inner}", getattr(member, inner)) for inner in member.__all__)
        else:
            yield name, member


def passes(example):
    return doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example).failed == 0


@pytest.mark.usefixtures("drawing")
@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_docstring_example(example):
    assert passes(example)


def test_readme_example():
    text = page("README.md").replace("```", "")
    example = doctest.DocTestParser().get_doctest(text, {}, "README.md", None, 0)
    assert example.examples
    assert passes(example)


def test_everything_public_has_an_example_and_is_in_the_overview():
    for name, member in public():
        assert f"`{name}" in page("docs/api.md"), name
        assert not callable(member) or ">>>" in member.__doc__, name


def test_each_claim_of_the_paper_names_a_test_and_each_test_a_claim():
    rows = re.findall(r"^\| (?!claim).*", page("docs/paper.md"), re.MULTILINE)
    named = [re.findall(r"`(test_\w+)`", row) for row in rows]
    assert all(named)
    written = re.findall(r"^def (test_\w+)", page("tests/test_paper.py"), re.MULTILINE)
    assert {name for row in named for name in row} == set(written)
