"""What the published methods do that others need not."""

import pytest

import lrp
from lrp.lab.data.generator import generate


@pytest.mark.parametrize("algorithm", ["gsa", "gvns", "pgts", "hgts", "gtvns", "gits", "haco"])
def test_each_method_improves_on_its_start(algorithm):
    instance = generate("lrph", 30, 4, seed=1)
    assert (
        lrp.solve(instance, algorithm, params={"splits": 0}).cost
        < lrp.solve(instance, "hybrid").cost
    )


def test_the_paper_follows_the_problem():
    gsa = lrp.solving.registry.find("gsa")
    assert (gsa.parameters("lrph", {}).cooling, gsa.parameters("clrp", {}).cooling) == (0.97, 0.9)
