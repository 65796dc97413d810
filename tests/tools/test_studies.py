import pytest

from lrp.designing.needs import Needs
from lrp.formats.named.catalogue import read_with
from lrp.formats.tables.options import Options
from tools.studies.regions import generate_study
from tools.studies.wholesaler import write_wholesaler


def test_a_generated_wholesaler_is_read_as_it_was_asked_for(tmp_path):
    write_wholesaler(tmp_path / "data", customers=40, sites=3, days=5)
    period = read_with(tmp_path / "data", Options(many_days=True)).period
    assert (len(period.base.customers), len(period.base.depots), len(period.days)) == (40, 3, 5)
    assert all(stop.demand and stop.demand_2 for stop in period.instance(0).customers)


@pytest.mark.parametrize("number", [1, 5, 6])
def test_the_guesses_of_a_generated_study_are_sites_and_all_sites_serve_every_day(number):
    tables, _, guesses = generate_study(number)
    period = read_with(tables, Options(many_days=True)).period
    assert len(guesses) > 1 and guesses <= {depot.id for depot in period.base.depots}
    assert not Needs(period, frozenset(range(len(period.base.depots)))).hopeless
