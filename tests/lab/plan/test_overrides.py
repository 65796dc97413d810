"""Paths and names on the command line come through Hydra's grammar unchanged."""

import pytest

from lrp.lab.plan.hydra_adapter import quoted
from lrp.lab.plan.overrides import literal, single


@pytest.mark.parametrize("key", ["output_dir", "experiment"])
@pytest.mark.parametrize("path", ["Ana's runs", "a, b", "${x}", "runs\\"])
def test_a_path_that_a_program_has_quoted_is_the_same_path(key, path):
    assert single([f"{key}={quoted(literal(path))}"]) == {key: path}


@pytest.mark.parametrize("text", ["it's", "C:\\runs\\", "a','b"])
def test_quotes_that_hydra_cannot_read_as_one_text_are_only_taken_off(text):
    assert single([f"name='{text}'"]) == {"name": text}
