"""The HTML map, in headless Chromium."""

import io
import re
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PIL import Image
from support import write_files

import lrp
from lrp.lab.data.generator import generate
from lrp.showing.maps.page import render_map

NAME = "<img src=x onerror=alert(1)></script>$$a$$"
PANEL = "document.getElementById('routes').panel"


def pixels(page, place):
    """Where the place with this id lies in the window."""
    script = f"""id => {{ const map = {PANEL}.map, box = map.canvas.getBoundingClientRect();
        const [x, y] = map.at(map.places.ids.indexOf(id));
        return [box.x + x, box.y + y] }}"""
    page.wait_for_function(f"{PANEL}.map.width")
    return page.evaluate(script, place)


def test_the_map_works_offline_and_ids_stay_text(cli, tmp_path, page):
    write_files(
        tmp_path / "data",
        customers=f"id,lat,lon,demand (kg)\n{NAME}c,50.1,1.1,7\nb,51.1,2.1,8\n",
        depots=f"id,lat,lon\n{NAME},50,1\nE,51,2\n",
        vehicles="capacity,speed (km/h)\n9,50\n",
    )
    assert cli("solve", "data", "--iterations", 99, "--plot", "plan.html").status == 0
    seen = []
    page.on("request", lambda request: seen.append(request.url))
    page.on("dialog", lambda dialog: seen.append("a dialog"))
    page.on("pageerror", lambda error: seen.append(str(error)))
    page.goto(address := (tmp_path / "plan.html").as_uri())
    page.mouse.move(*pixels(page, f"{NAME}c"))
    tip = page.get_by_role("tooltip")
    assert tip.inner_text().split("\n")[:3] == [f"{NAME}c", "stop 1 of route 1", "7 kg"]

    before = page.evaluate(f"{PANEL}.map.scale")
    page.mouse.wheel(0, -300)
    page.wait_for_function(f"{PANEL}.map.scale > {before}")
    page.get_by_role("checkbox", name=NAME).click()
    page.mouse.move(*pixels(page, f"{NAME}c"))
    assert not tip.is_visible()
    assert [url for url in seen if not url.startswith("data:")] == [address]


@pytest.fixture(scope="module")
def crowded(tmp_path_factory):
    """A plan for 200 customers, and the address of its page."""
    instance = generate("clrp", 200, 3, seed=1)
    instance = replace(
        instance, customers=[replace(c, id=f"c{n}") for n, c in enumerate(instance.customers)]
    )
    verdict = lrp.solve(instance, iterations=20_000).verdict
    (path := tmp_path_factory.mktemp("map") / "plan.html").write_text(
        render_map(instance, verdict, None), "utf-8"
    )
    return verdict, path.as_uri()


def test_a_stop_shows_its_own_route_and_the_list_sorts_and_selects(page, crowded):
    verdict, address = crowded
    page.goto(address)
    for trip in verdict.trips:
        page.mouse.move(*pixels(page, name := f"c{trip.route.customers[-1]}"))
        wanted = [name, f"stop {len(trip.route.customers)} of route {trip.number}"]
        assert page.get_by_role("tooltip").inner_text().split("\n")[:2] == wanted
    routes = page.evaluate(f"{PANEL}.plan.routes.map(route => [route.depot, route.colour])")
    assert len(set(map(tuple, routes))) == len(routes)

    for _ in range(2):
        page.get_by_role("button", name="cost").click()
    page.locator("tbody tr").first.click()
    dearest = max(verdict.trips, key=lambda trip: trip.cost)
    assert page.evaluate(f"{PANEL}.map.chosen.route.name") == dearest.name
    page.get_by_role("combobox", name="Find a customer").fill(
        f"C{verdict.trips[2].route.customers[0]}"
    )
    assert page.locator("tr[aria-selected=true] td").first.inner_text() == "3"


def test_on_a_phone_the_map_fills_the_width_and_takes_taps(page, crowded):
    verdict, address = crowded
    screen = {"width": 390, "height": 800}
    phone = page.context.browser.new_page(viewport=screen, has_touch=True, is_mobile=True)
    phone.goto(address)
    phone.touchscreen.tap(*pixels(phone, name := f"c{verdict.trips[0].route.customers[0]}"))
    assert phone.get_by_role("tooltip").inner_text().startswith(f"{name}\n")
    assert phone.get_by_role("img", name="The map").bounding_box()["width"] > 350
    assert phone.evaluate("document.documentElement.scrollWidth") == 390
    tip = phone.get_by_role("tooltip").bounding_box()
    assert 0 <= tip["x"] <= 390 - tip["width"]


def test_tiles_come_only_when_asked_and_only_behind_lat_and_lon(cli, tmp_path):
    cli("template", "data")
    for flags in ([], ["--tiles"]):
        cli("solve", "data", "--iterations", 99, "--plot", "plan.html", *flags)
        assert ("tile.openstreetmap.org" in (tmp_path / "plan.html").read_text()) == bool(flags)
    assert "lat and lon" in cli("solve", "samples/clrp-12", "--plot", "a.html", "--tiles").err
    said = cli("solve", "--tiles", "data", "--iterations", 99, "--plot", "plan.html")
    assert said.status == 0
    for url in "http://127.0.0.1/map.png", "javascript://{z}/{x}/{y}":
        assert "write an address" in cli("solve", "data", "--plot", "a.html", "--tiles", url).err


@pytest.fixture
def tile_server(tmp_path):
    """Serves plan.html and green tiles on loopback. Yields its address and each tile's request."""
    Image.new("RGB", (256, 256), "#00ff00").save(tile := io.BytesIO(), "png")
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            is_page = self.path == "/plan.html"
            asked.extend([(self.path, self.headers["Referer"])] * self.path.startswith("/tiles"))
            self.send_response(200)
            self.send_header("Content-Type", "text/html" if is_page else "image/png")
            self.send_header("Access-Control-Allow-Origin", "*")
            self.end_headers()
            self.wfile.write((tmp_path / "plan.html").read_bytes() if is_page else tile.getvalue())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", asked
        server.shutdown()


@pytest.mark.parametrize("served", [False, True])
def test_tiles_come_from_the_given_server(cli, tmp_path, page, tile_server, served):
    address, asked = tile_server
    cli("template", "data")
    url = address + "/tiles/{z}/{x}/{y}.png?key=</script>"
    assert (
        cli("solve", "data", "--iterations", 99, "--tiles", url, "--plot", "plan.html").status == 0
    )
    assert "openstreetmap.org/{z}" not in (tmp_path / "plan.html").read_text()
    page.goto(f"{address}/plan.html" if served else (tmp_path / "plan.html").as_uri())
    for _ in range(100):
        colours = Image.open(io.BytesIO(page.screenshot())).convert("RGB").getcolors(10**6)
        if green := max(colours)[1] == (0, 255, 0):
            break
    assert green and all(re.match(r"/tiles/\d+/\d+/\d+\.png", path) for path, _ in asked)
    # OpenStreetMap asks for a Referer, which a page sends only if it is served.
    assert all(bool(referer) == served for _, referer in asked)


def test_an_element_takes_more_children_than_a_call_takes_arguments(tmp_path, page):
    instance = generate("cvrp", 3)
    verdict = lrp.verify(instance, lrp.Solution([lrp.Route(0, 0, [0, 1, 2])]))
    (tmp_path / "plan.html").write_text(render_map(instance, verdict, None), encoding="utf-8")
    page.goto((tmp_path / "plan.html").as_uri())
    script = "appendAll(element('datalist'), Array(200000).fill('a')).childNodes.length"
    assert page.evaluate(script) == 200_000
