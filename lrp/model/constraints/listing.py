"""The list of all rules."""

from lrp.model.constraints.allowed import AllowedDepots, AllowedVehicles
from lrp.model.constraints.breaks import Breaks
from lrp.model.constraints.constraint import Constraint
from lrp.model.constraints.depot_capacity import DepotCapacity
from lrp.model.constraints.depot_limit import DepotLimit
from lrp.model.constraints.distance_limit import DistanceLimit
from lrp.model.constraints.duration_limit import DurationLimit
from lrp.model.constraints.fleet_size import FleetSize
from lrp.model.constraints.forced_depots import ForcedDepots
from lrp.model.constraints.further_loads import FurtherLoads
from lrp.model.constraints.handling_costs import HandlingCosts
from lrp.model.constraints.home_depot import HomeDepot
from lrp.model.constraints.missing_roads import MissingRoads
from lrp.model.constraints.open_routes import OpenRoutes
from lrp.model.constraints.optional_customers import OptionalCustomers
from lrp.model.constraints.pickups import Pickups
from lrp.model.constraints.release_times import ReleaseTimes
from lrp.model.constraints.route_limit import RouteLimit
from lrp.model.constraints.several_trips import SeveralTrips
from lrp.model.constraints.several_windows import SeveralWindows
from lrp.model.constraints.time_costs import TimeCosts
from lrp.model.constraints.time_windows import TimeWindows
from lrp.model.constraints.travel_times import TravelTimes
from lrp.model.constraints.vehicle_capacity import VehicleCapacity

CONSTRAINTS: tuple[Constraint, ...] = (
    VehicleCapacity(),
    DepotCapacity(),
    RouteLimit(),
    ForcedDepots(),
    FleetSize(),
    DurationLimit(),
    TravelTimes(),
    DistanceLimit(),
    HomeDepot(),
    OpenRoutes(),
    MissingRoads(),
    TimeWindows(),
    ReleaseTimes(),
    TimeCosts(),
    FurtherLoads(),
    Pickups(),
    AllowedVehicles(),
    AllowedDepots(),
    OptionalCustomers(),
    SeveralTrips(),
    HandlingCosts(),
    DepotLimit(),
    SeveralWindows(),
    Breaks(),
)
