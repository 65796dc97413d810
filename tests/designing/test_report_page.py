"""A study's report and a plan's page in Chromium: the Back button, the keyboard and printing."""

import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from scipy import ndimage
from support import write_files

import lrp

CUSTOMERS = [f"shop{number:03}" for number in range(400)]
DAYS = ["2026-01-05", "2026-01-06", "2026-01-07"]
PANEL = "document.getElementById('routes').panel"
CORNER = (255, 0, 255)  # a colour that no page uses


def write_tables(folder, **more):
    """Writes 400 customers and three depots. A van holds four orders."""
    points = np.random.default_rng(1).uniform(0, 100, (len(CUSTOMERS), 2)).round(1)
    customers = pd.DataFrame({"id": CUSTOMERS, "x": points[:, 0], "y": points[:, 1]})
    if "orders" not in more:
        customers["demand"] = 1
    write_files(
        folder,
        customers=customers.to_csv(index=False),
        depots="id,x,y,opening_cost\nWest,20,50,50\nEast,80,50,50\nNorth,50,95,5000\n",
        vehicles="id,capacity\nvan,4\n",
        **more,
    )
    return folder


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    orders = [f"{day},{name},1\n" for first, day in enumerate(DAYS) for name in CUSTOMERS[first::3]]
    data = write_tables(folder / "data", orders="date,customer,demand\n" + "".join(orders))
    study = lrp.design(
        data, today=["North"], effort=5, workers=1, output_dir=folder / "outputs", progress=False
    )
    study.save(folder / "report.html")
    return (folder / "report.html").as_uri()


@pytest.fixture
def plan(cli, tmp_path):
    write_tables(tmp_path / "data")
    assert cli("solve", "data", "--iterations", 500, "--plot", "plan.html").status == 0
    return (tmp_path / "plan.html").as_uri()


@pytest.fixture(params=["report", "plan"])
def opened(request, page):
    page.goto(request.getfixturevalue(request.param))
    page.wait_for_function(f"{PANEL}.map.width")
    return page


@pytest.fixture
def pdf(tmp_path):
    """The path to print to."""
    if not (shutil.which("pdftotext") and shutil.which("pdftoppm")):
        pytest.skip("needs pdftotext and pdftoppm")
    return tmp_path / "printed.pdf"


def printed_lines(page, pdf):
    """Prints the page, and returns each line of the paper without its spaces."""
    page.pdf(path=pdf, format="A4", margin=dict.fromkeys(("top", "left", "bottom", "right"), "1cm"))
    text = subprocess.check_output(["pdftotext", "-layout", pdf, "-"], encoding="utf-8")
    return ["".join(line.split()) for line in text.splitlines()]


def rows_of(page, selector):
    return ["".join(row.split()) for row in page.locator(selector).all_inner_texts()]


def leave_and_come_back(page, folder):
    (folder / "other.html").write_text("<p>Another page</p>")
    page.goto((folder / "other.html").as_uri())
    page.go_back()
    page.wait_for_function(f"{PANEL}.map.width")


def test_after_back_the_picker_names_the_day_that_is_shown(page, report, tmp_path):
    page.goto(report)
    picker, shown = page.locator("#routes select"), {}
    for index in range(len(DAYS)):
        picker.select_option(index=index)
        shown[picker.input_value()] = rows_of(page, "#routes tbody tr, #routes .row")
    leave_and_come_back(page, tmp_path)
    assert rows_of(page, "#routes tbody tr, #routes .row") == shown[picker.input_value()]


def test_after_back_the_search_and_the_switches_agree_with_the_map(opened, tmp_path):
    search, switch = opened.locator("#routes [type=search]"), opened.locator("#routes label input")
    search.fill("shop003")
    switch.first.uncheck()
    leave_and_come_back(opened, tmp_path)
    assert bool(search.input_value()) == opened.locator("#routes .chosen").is_visible()
    assert switch.first.is_checked() == opened.evaluate(f"!{PANEL}.map.hiddenDepots.size")


def test_keys_work_after_a_click_on_a_route(opened):
    rows = opened.locator("#routes tbody tr")
    rows.first.click()
    opened.keyboard.press("Tab")
    opened.keyboard.press("Enter")
    assert [rows.nth(n).get_attribute("aria-selected") for n in (0, 1)] == ["false", "true"]


def test_each_customer_is_printed_in_a_row_and_among_the_moves(page, report, pdf):
    """All leave today's depot, so each is named twice."""
    page.goto(report)
    lines = printed_lines(page, pdf)
    rows = [re.match(r"(shop\d{3})(West|East)", line) for line in lines]
    assert sorted(row[1] for row in rows if row) == CUSTOMERS
    assert all("".join(lines).count(name) >= 2 for name in CUSTOMERS)


def test_each_route_is_printed_whole(opened, pdf):
    rows = rows_of(opened, "#routes tbody tr")
    assert len(rows) >= len(CUSTOMERS) / len(DAYS) / 4
    assert not set(rows) - set(printed_lines(opened, pdf))


def test_a_table_much_wider_than_the_paper_is_printed_whole(opened, pdf):
    figures = [f"{1_000_000 + number:,}" for number in range(20)]
    widen = """(row, figures) => row.append(
        ...figures.map((figure) => element("td", {className: "number"}, figure)))"""
    opened.locator(".scrolling tbody tr").first.evaluate(widen, figures)
    assert "".join(figures) in "".join(printed_lines(opened, pdf))


def test_a_map_is_printed_whole_on_one_page_even_if_it_was_zoomed(opened, pdf):
    """The outermost customers get a colour of their own, whose patches are counted on paper."""
    mark = """(root, colour) => {
        const {map, marks, places} = root.panel;
        for (const side of [0, 1]) {
            const along = (mark) => places.points[mark.place][side];
            const sorted = [...marks.values()].filter((mark) => mark.place >= places.depots)
                .sort((one, other) => along(one) - along(other));
            sorted[0].colour = sorted.at(-1).colour = colour;
        }
        map.zoom(8);
        return [...marks.values()].filter((mark) => mark.colour === colour).length;
    }"""
    marked = [each.evaluate(mark, f"rgb{CORNER}") for each in opened.locator(".plans").all()]
    scale = opened.evaluate(f"{PANEL}.map.scale")
    printed_lines(opened, pdf)
    subprocess.run(["pdftoppm", "-r", "80", pdf, pdf.with_name("sheet")], check=True)
    patches = []
    for sheet in sorted(pdf.parent.glob("sheet*")):
        coloured = np.abs(np.asarray(Image.open(sheet), int) - CORNER).max(axis=2) < 40
        patches.append(ndimage.label(coloured)[1])
    assert sum(patches) == sum(marked)
    assert set(patches) <= {0, *marked, sum(marked)}
    assert opened.evaluate(f"{PANEL}.map.scale") == scale
