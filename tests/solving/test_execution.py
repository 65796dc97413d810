"""What `solve` does around any algorithm: its checks, and the plan to start from."""

import pytest
from support import plugin

import lrp
from lrp import Customer, Depot, InputError, Instance, Route, Solution, VehicleType

# One route costs 5 + 5 + 10, and a route for each customer 2 x 5 + 2 x 10.
TWO = Instance([Depot(0, 0)], [Customer(3, 4, 1), Customer(6, 8, 1)], [VehicleType(5)])
JOINT = Solution([Route(0, 0, [0, 1])])


@pytest.mark.parametrize(
    ("algorithm", "options", "message"),
    [
        ("lns", {"params": "haco"}, "the parameter set haco has no section for lns"),
        ("savings", {"iterations": 5}, "savings takes no iteration budget"),
        ("savings", {"start": JOINT}, "savings builds its own start"),
    ],
)
@pytest.mark.slow
def test_an_option_that_the_algorithm_would_ignore_is_refused(algorithm, options, message):
    with pytest.raises(InputError, match=message):
        lrp.solve(TWO, algorithm, **options)


def test_a_start_that_is_cheaper_than_the_answer_is_returned(tmp_path):
    path = plugin(tmp_path, "mine", "")
    with open(tmp_path / "mine.py", "a") as file:
        file.write("TAKES_START = True\n")
    assert lrp.solve(TWO, path).cost == 30
    result = lrp.solve(TWO, path, start=JOINT)
    assert (result.routes, result.cost, result.curve[-1][1]) == (JOINT.routes, 20, 20)


def test_an_answer_that_is_no_solution_is_named(tmp_path):
    with pytest.raises(TypeError, match="search returned list, not a Solution"):
        lrp.solve(TWO, plugin(tmp_path, "mine", "return [[0, 1]]"))


def test_a_mistyped_placeholder_in_a_command_is_named(tmp_path):
    (tmp_path / "mine.yaml").write_text("command: '{python} --version {instanse}'")
    with pytest.raises(InputError, match=r"placeholder .* Did you mean 'instance'"):
        lrp.solve(TWO, tmp_path / "mine.yaml")
