"""One table in each form."""

import shutil

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import latex_log

from lrp.showing.latex import as_document
from lrp.showing.markdown import as_markdown
from lrp.showing.pages.page import as_page
from lrp.showing.table import Styled, Table, as_csv, frame_of
from lrp.showing.terminal import as_text

AWKWARD = ["=1+1", "<b>", "a_b&c", "50% #1 {x} ~^\\ $|", "[x] * Zoë 北京", "\x1b[2J"]


def grouped(groups, rows):
    names = [("", "row"), *((group, name) for group in groups for name in ("mean cost", "s"))]
    return pd.DataFrame(rows, columns=pd.MultiIndex.from_tuples(names), dtype=object)


def awkward():
    rows = [[name, *[Styled(5.0, bold=True, mark="†"), -1.0] * len(AWKWARD)] for name in AWKWARD]
    return Table(grouped(AWKWARD, rows), title="a_b & <i>", notes=AWKWARD)


def test_a_table_in_the_terminal():
    rows = [["a", 1234.5, -0.001], ["Average", Styled(7, mark="†"), None]]
    table = Table(grouped(["GSA"], rows), {"s": ".1f"}, rules=frozenset({1}))
    assert as_text(table).splitlines() == [
        "         ---- GSA -----",
        "row      mean cost    s",
        "-------  ---------  ---",
        "a         1234.50   0.0",
        "-------  ---------  ---",
        "Average      7.00†",
    ]


def test_users_text_stays_text():
    table = awkward()
    assert "\n'=1+1,5,-1," in as_csv(table)
    assert "<b>" not in as_page(table) + as_markdown(table) and "<i>" not in as_page(table)
    assert r"a\_b\&c" in as_document(table) and "\x1b" not in as_text(table)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_users_text_compiles(tmp_path):
    (tmp_path / "table.tex").write_text(as_document(awkward()), encoding="utf-8")
    assert "(1 page" in latex_log(tmp_path, "table.tex")


@given(st.lists(st.text("ab ", max_size=30), min_size=1, max_size=9), st.integers(50, 120))
def test_panels_fit_and_lose_no_figure(groups, width):
    figures = [1000 + number for number in range(2 * len(groups))]
    text = as_text(Table(grouped(groups, [["key", *figures]]), {"s": ".0f"}), width)
    assert max(map(len, text.splitlines())) <= width
    assert all(text.count(str(figure)) == 1 for figure in figures)


def test_a_count_stays_whole_beside_an_empty_cell():
    assert as_csv(Table(frame_of([["n", "x"], [3, 0.5], [None, 1.0]]))) == "n,x\n3,0.5\n,1\n"
