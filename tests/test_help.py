"""`help()` and the index of the API. The examples themselves run as doctests."""

import ast
import builtins
import doctest
import inspect
import re
import sys
from pathlib import Path

import pytest

import hardmarket
from hardmarket import strategies, testing

MODULES = (hardmarket, strategies, testing)
PUBLIC = {name: getattr(it, name) for it in MODULES for name in it.__all__}
INDEX = Path(__file__).parents[1] / "docs/reference/api.md"


def example_faults(thing):
    """An example may import hardmarket, the standard library and, for a strategy, Hypothesis."""
    examples = doctest.DocTestParser().get_examples(thing.__doc__ or "")
    if not examples:
        return ["no example"]
    allowed = {*(it.__name__ for it in MODULES), *sys.stdlib_module_names}
    allowed |= {"hypothesis"} if thing.__module__ == strategies.__name__ else set()
    nodes = list(ast.walk(ast.parse("".join(it.source for it in examples))))
    modules = {it.module for it in nodes if isinstance(it, ast.ImportFrom)}
    modules |= {name.name for it in nodes if isinstance(it, ast.Import) for name in it.names}
    known, used = {*vars(builtins)}, set()
    for node in nodes:  # a doctest sees its module's names, and a reader does not
        if isinstance(node, ast.Name):
            (used if isinstance(node.ctx, ast.Load) else known).add(node.id)
        elif isinstance(node, ast.alias):
            known.add(node.asname or node.name.partition(".")[0])
        elif isinstance(node, ast.arg | ast.FunctionDef | ast.ClassDef | ast.ExceptHandler):
            known.add(node.arg if isinstance(node, ast.arg) else node.name)
    skipped = ["skipped"] * any(it.options.get(doctest.SKIP) for it in examples)
    return sorted(modules - allowed) + sorted(used - known) + skipped


@pytest.mark.parametrize("name", [name for name, it in PUBLIC.items() if callable(it)])
def test_every_public_name_has_an_example_that_stands_alone(name):
    assert example_faults(PUBLIC[name]) == []


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("Words.", "no example"),
        (">>> from instances.examples import k4", "instances.examples"),
        (">>> solve_fppe(1)", "solve_fppe"),
        (">>> 1  # doctest: +SKIP", "skipped"),
    ],
)
def test_a_poor_example_is_noticed(text, fault):
    assert example_faults(type("Thing", (), {"__doc__": text})) == [fault]


def false_mentions(page):
    """Names in tables that are not public, and calls that differ from the real signature."""
    rows = "\n".join(it for it in page.splitlines() if it.startswith("|"))
    false = set(re.findall(r"`(\w+)", rows)) - {
        *PUBLIC,
        "Fraction",
        "ValueError",
        "KeyboardInterrupt",
    }
    for name, shown in re.findall(r"`(\w+)(\([^`]*\))`", page):
        if name in PUBLIC:
            real = inspect.signature(PUBLIC[name])
            bare = [it.replace(annotation=it.empty) for it in real.parameters.values()]
            if shown != str(inspect.Signature(bare)):
                false.add(name)
    return false


def test_the_index_shows_real_names_and_signatures():
    assert false_mentions(INDEX.read_text()) == set()
    page = "| `solve_all` | `census(max_triplets, settings=None, campaign=None)` | `k4()` |"
    assert false_mentions(page) == {"solve_all", "census"}
