"""Saved replies of routing services."""

import json

import numpy as np
import pytest
from support import write_files

import lrp

POINTS = [[11.4, 48.0], [11.5, 48.1], [11.6, 48.2]]
KM = np.array([[0, 16, 31], [16, 0, 17], [32, 17, 0.0]])
METRES, SECONDS, MILES = (KM * 1000).tolist(), (KM * 60).tolist(), (KM / 1.609344).tolist()


def snapped(points=POINTS, key="distance", metres=(4, 4, 4)):
    return [{"location": point, key: each} for point, each in zip(points, metres)]


def osrm(**changes):
    return {"code": "Ok", "distances": METRES, "durations": SECONDS, "sources": snapped()} | changes


def cells(lengths):
    return [[{"distance": d, "time": t} for d, t in zip(*row)] for row in zip(lengths, SECONDS)]


REPLIES = {
    "OSRM": osrm(),
    "openrouteservice": {"distances": METRES, "durations": SECONDS, "metadata": {"query": {}}},
    "openrouteservice in miles": {
        "distances": MILES, "durations": SECONDS, "metadata": {"query": {"units": "mi"}},
        "sources": snapped(key="snapped_distance"),
    },
    "GraphHopper": {"distances": METRES, "times": SECONDS, "info": {}},
    "GraphHopper in a batch": {"solution": {"distances": METRES, "times": SECONDS}},
    "Valhalla": {
        "sources_to_targets": cells(KM.tolist()), "units": "kilometers",
        "sources": [[{"lon": x, "lat": y} for x, y in POINTS]],
    },
    "Valhalla in short": {
        "sources_to_targets": {"distances": MILES, "durations": SECONDS}, "units": "miles",
    },
}  # fmt: skip


@pytest.fixture
def read(tmp_path):
    def call(reply, name="saved.json", points=POINTS, **options):
        rows = [f"{name},{y},{x}" for name, (x, y) in zip(("Yard", "Alby", "Brook"), points)]
        folder = write_files(
            tmp_path / "data",
            depots=f"id,lat,lon\n{rows[0]}\n",
            customers=f"id,lat,lon,demand\n{rows[1]},1\n{rows[2]},1\n",
            vehicles="capacity,max_duration (min)\n10,500\n",
        )
        (folder / name).write_text(reply if isinstance(reply, str) else json.dumps(reply))
        return lrp.read(folder, **options)

    return call


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("service", REPLIES)
def test_each_service_is_read_in_its_own_units(read, service):
    instance = read(REPLIES[service])
    assert instance.matrix == pytest.approx(KM) and instance.durations == pytest.approx(KM)


def test_null_is_no_road(read):
    reply = {"sources_to_targets": cells([[0, None, 31], *KM[1:].tolist()])}
    assert read(reply).missing_roads == 1


@pytest.mark.parametrize(
    ("reply", "said"),
    [
        (osrm(sources=snapped([p[::-1] for p in POINTS])), "'Yard' .* swapped.*lon,lat"),
        (osrm(sources=snapped([[13.05, 47.55]] * 3, metres=(5172e3, 5169e3, 5165e3))), "swapped"),
        (osrm(sources=snapped(POINTS[::-1])), "has 'Brook' where the tables have 'Yard'.*order"),
        (osrm(sources=snapped([*POINTS[:2], [12.6, 48.2]])), "km from 'Brook'"),
        (osrm(distances=[[0, 1, 2], [1, 0, -17.5], [2, 1, 0]]), "from 'Alby' to 'Brook' is -17.5"),
        ({"distances": [[0] * 3] * 3, "times": [[0] * 3] * 3}, "every cell is 0"),
        ({"distances": [[0] * 2] * 2, "times": SECONDS}, "ask GraphHopper for all depots"),
        ({"sources_to_targets": [[1]]}, "rows of distances and times"),
        ({"sources_to_targets": cells(MILES), "units": "leagues"}, "'leagues' is no unit"),
    ],
)
def test_a_reply_for_other_places_is_refused_by_id(read, reply, said):
    with pytest.raises(lrp.InputError, match=f"saved.json: .*{said}"):
        read(reply)


@pytest.mark.filterwarnings("error")
def test_another_order_within_one_street_is_found_and_rounded_coordinates_are_not(read):
    town = [[11.4, 48.0], [11.402, 48.0], [11.402, 48.001]]
    with pytest.raises(lrp.InputError, match="order"):
        read(osrm(sources=snapped([*town[1:], town[0]])), points=town)
    assert read(osrm(sources=snapped(np.add(POINTS, 0.004).tolist()))).matrix.max() == 32


@pytest.mark.parametrize(
    ("reply", "said"),
    [
        (
            osrm(sources=snapped([*POINTS[:2], [11.6, 48.17]], metres=(4, 4, 3336))),
            "'Brook' by 3.3",
        ),
        (
            osrm(distances=[[0, 16e3, 31e3], [16e3, 0, 0], [31e3, 17e3, 0]]),
            "'Alby' to 'Brook' is 0",
        ),
        ({"distances": KM.tolist(), "durations": SECONDS}, "is 0.016, .* check the unit"),
        (
            osrm(fallback_speed_cells=[[1, 2], [2, 1]]),
            "'Alby' to 'Brook' and 1 more.*fallback_speed",
        ),
        (
            REPLIES["Valhalla"] | {"sources": [{"lon": x, "lat": y + 0.02} for x, y in POINTS]},
            "moved 'Yard' by 2.2 km",
        ),
        ({"code": "Ok", "durations": SECONDS}, "no distances; ask OSRM for annotations"),
        ({"code": "TooBig", "message": "Too many table coordinates"}, "TooBig: Too many"),
        ({"message": "Daily limit exceeded", "hints": []}, "error: Daily limit exceeded"),
        ({"error_code": 171, "error": "No suitable edges"}, "error: No suitable edges"),
        ({"error": {"code": 6004, "message": "Too many routes"}}, "error: Too many routes"),
    ],
)
def test_a_reply_that_cannot_be_right_is_refused(read, reply, said):
    with pytest.raises(lrp.InputError, match=said):
        read(reply)


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(METRES),
        json.dumps({"rows": [{"elements": [{"distance": {"value": 5}}]}]}),
        json.dumps({"routes": [{"distanceMeters": 5}]}),
        json.dumps({"error": "No path could be found", "error_code": 442}),
        json.dumps(osrm())[:-9],
    ],
)
def test_a_json_file_that_may_hold_roads_is_never_passed_over(read, content):
    with pytest.raises(lrp.InputError, match=r"--ignore saved\.json$"):
        read(content, ignore="*")


def test_straight_lines_stand_beside_a_services_times_only_if_they_are_asked_for(read):
    instance = read({"code": "Ok", "durations": SECONDS}, ignore=["distances"])
    assert instance.matrix is None and instance.durations == pytest.approx(KM)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("number", [10**400, float("inf")], ids=["huge", "infinite"])
def test_a_point_that_is_nowhere_leaves_the_tables_readable(read, number):
    for points in (snapped([*POINTS[:2], [11.6, number]]), snapped(metres=(4, 4, number))):
        assert read(osrm(sources=points)).matrix == pytest.approx(KM)
