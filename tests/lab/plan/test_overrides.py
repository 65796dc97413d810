"""The `key=value` words of a command that composes nothing, and the paths and names in them."""

import pytest

from lrp import InputError
from lrp.lab.plan.hydra_adapter import quoted
from lrp.lab.plan.overrides import literal, single


@pytest.mark.parametrize("key", ["output_dir", "experiment"])
@pytest.mark.parametrize("path", ["Ana's runs", "a, b", "${x}", "runs\\"])
def test_a_path_that_a_program_has_quoted_is_the_same_path(key, path):
    assert single([f"{key}={quoted(literal(path))}"]) == {key: path}


@pytest.mark.parametrize("text", ["it's", "C:\\runs\\", "a','b"])
def test_quotes_that_hydra_cannot_read_as_one_text_are_only_taken_off(text):
    assert single([f"name='{text}'"]) == {"name": text}


@pytest.mark.parametrize(
    ("word", "message"),
    [("trails=3", "Did you mean 'trials'"), ("trials=3,4", "only lrp run --multirun sweeps")],
)
def test_an_unknown_key_or_a_sweep_is_refused(word, message):
    with pytest.raises(InputError, match=message):
        single([word], known=["trials"])
