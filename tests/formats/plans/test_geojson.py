"""The coordinates of a plan in GeoJSON."""

import json

import pytest

import lrp
from lrp.formats.plans.geojson import render_geojson


def geometries(points, rounding):
    """Those of the depot, of one route through the other points, and of its customers."""
    customers = [lrp.Customer(*point, 1) for point in points[1:]]
    instance = lrp.Instance([lrp.Depot(*points[0])], customers, [lrp.VehicleType(9)], rounding)
    verdict = lrp.verify(instance, lrp.Solution([lrp.Route(0, 0, list(range(len(customers))))]))
    features = json.loads(render_geojson(instance, verdict))["features"]
    return [(each["geometry"]["type"], each["geometry"]["coordinates"]) for each in features]


@pytest.mark.parametrize("side", [1, -1])
def test_a_route_is_cut_where_it_crosses_the_antimeridian(side):
    # The antimeridian lies a quarter of the way, so at a quarter of the 8 degrees of latitude.
    depot, customer = [179 * side, 10], [-177 * side, 18]
    near, far = [180 * side, 12], [-180 * side, 12]
    _, route, _ = geometries([depot, customer], "great-circle")
    assert route == ("MultiLineString", [[depot, near], [far, customer, far], [near, depot]])


@pytest.mark.parametrize("longitude", [-170, -180])
def test_a_place_on_the_antimeridian_makes_no_leg_round_the_globe(longitude):
    _, (shape, parts), _ = geometries([[180, 0], [longitude, 5]], "great-circle")
    lines = [parts] if shape == "LineString" else parts
    assert all(len({x > 0 for x, _ in line}) == 1 for line in lines)
    assert [y for line in lines for _, y in (line[0], line[-1])].count(0) == 2


def test_a_plane_is_never_cut():
    _, route, _ = geometries([[179, 0], [-177, 0]], "exact")
    assert route == ("LineString", [[179, 0], [-177, 0], [179, 0]])


def test_geo_points_become_decimal_longitude_and_latitude():
    depot, customer = [13 + 24 / 60, 52 + 30 / 60], [-(70 + 45 / 60), -15 / 60]
    assert geometries([[52.30, 13.24], [-0.15, -70.45]], "geo") == [
        ("Point", depot),
        ("LineString", [depot, customer, depot]),
        ("Point", customer),
    ]


def test_geo_routes_are_cut_too():
    _, (shape, parts), _ = geometries([[0, 179.30], [2, -179.30]], "geo")
    assert (shape, parts[0]) == ("MultiLineString", [[179.5, 0], [180, 1]])
