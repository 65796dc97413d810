import pytest

import lrp
from lrp.lab.run.on_request import Answer


class Dispatcher:
    """Stands in for the search: each stop gets a route of its own, from the nearest depot.

    It takes the vehicle with the least fixed cost. A test may set `fails` and `wastes` to functions
    of a run's request; a run that wastes takes the dearest vehicle.
    """

    def __init__(self):
        self.requests = []
        self.fails = self.wastes = lambda _: False

    def runs_for(self, _, requests):
        for request in requests:
            self.requests.append(request)
            plan = None if self.fails(request) else self.plan(request)
            cause = "" if plan else "no plan was found"
            yield Answer(request, "key", plan, cause, wall_seconds=1.0, is_new=True)

    def plan(self, request):
        instance = request.instance
        fixed_costs = [vehicle.fixed_cost for vehicle in instance.vehicle_types]
        vehicle = fixed_costs.index(max(fixed_costs) if self.wastes(request) else min(fixed_costs))
        routes = []
        sites = len(instance.depots)
        for number, distances in enumerate(instance.distance_matrix()[sites:, :sites]):
            routes.append(lrp.Route(int(distances.argmin()), vehicle, [number]))
        return lrp.Solution(routes)


@pytest.fixture
def dispatcher(monkeypatch):
    """Answers a study's runs with no search, so that a test decides how each of them ends."""
    own = Dispatcher()
    monkeypatch.setattr("lrp.designing.runs.runs_for", own.runs_for)
    return own


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return {"output_dir": tmp_path_factory.mktemp("store"), "workers": 1, "effort": 20}
