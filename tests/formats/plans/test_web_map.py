"""The HTML map, in headless Chromium."""

import io
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PIL import Image
from support import write_files

NAME = "<img src=x onerror=alert(1)></script>$$a$$"
MAP = "Bokeh.index.get_one_by_id(Bokeh.documents[0].get_model_by_name('map').id)"


def test_the_map_works_offline_and_ids_stay_text(cli, tmp_path, page):
    write_files(
        tmp_path / "data",
        customers=f"id,lat,lon,demand (kg)\n{NAME}c,50.1,1.1,7\nb,51.1,2.1,7\n",
        depots=f"id,lat,lon\n{NAME},50,1\nE,51,2\n",
        vehicles="capacity,speed (km/h)\n9,50\n",
    )
    assert cli("solve", "data", "--iterations", 99, "--plot", "plan.html").status == 0
    seen = []
    page.on("request", lambda request: seen.append(request.url))
    page.on("dialog", lambda dialog: seen.append("a dialog"))
    page.goto(address := (tmp_path / "plan.html").as_uri())
    page.get_by_text(NAME, exact=True).wait_for()
    page.wait_for_function("Bokeh.documents[0].is_idle")
    point = f"""(() => {{ const v = {MAP}, d = v.model.renderers[1].data_source.data;
        const box = v.el.getBoundingClientRect();
        return [box.x + v.frame.x_scale.compute(d.x[0]), box.y + v.frame.y_scale.compute(d.y[0])]
    }})()"""
    page.mouse.move(*page.evaluate(point))
    page.get_by_text(f"{NAME}c", exact=True).wait_for()
    page.get_by_text("7 kg").first.wait_for()

    span = f"{MAP}.model.x_range.end - {MAP}.model.x_range.start"
    before = page.evaluate(span)
    page.mouse.wheel(0, -300)
    page.wait_for_function(f"{span} < {before}")
    page.get_by_role("checkbox").first.click()
    page.wait_for_function(f"!{MAP}.model.renderers[0].visible && {MAP}.model.renderers[2].visible")
    assert [url for url in seen if not url.startswith("data:")] == [address]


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
    page.wait_for_function("Bokeh.documents[0]?.is_idle")
    for _ in range(100):
        colours = Image.open(io.BytesIO(page.screenshot())).convert("RGB").getcolors(10**6)
        if green := max(colours)[1] == (0, 255, 0):
            break
    assert green and all(re.match(r"/tiles/\d+/\d+/\d+\.png", path) for path, _ in asked)
    # OpenStreetMap asks for a Referer, which a page sends only if it is served.
    assert all(bool(referer) == served for _, referer in asked)
