"""The parameters of a user's variant of the problem, as settings below `problem.parameters`."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import KeyValidationError, OmegaConfBaseException, UnsupportedValueType

from lrp.lab.plan.hydra_adapter import register_resolvers
from lrp.model.errors import InputError


def as_settings(parameters: Mapping[str, Any]) -> DictConfig:
    """Return the parameters that a configuration can hold. It cannot hold a date, for one."""
    settings = OmegaConf.create()
    for name, value in parameters.items():
        try:
            with suppress(UnsupportedValueType, KeyValidationError):
                settings[name] = value
        except OmegaConfBaseException as error:
            raise _unresolvable(f"problem.parameters.{name}", error) from None
    return settings


def resolved(parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Resolve the interpolations with no experiment, and so with no other setting to refer to."""
    register_resolvers()
    config = OmegaConf.create({"problem": {"parameters": as_settings(parameters)}})
    try:
        values: Any = OmegaConf.to_container(config.problem.parameters, resolve=True)
    except OmegaConfBaseException as error:
        raise _unresolvable(str(error.full_key), error) from None
    return {**parameters, **values}


def _unresolvable(key: str, error: Exception) -> InputError:
    return InputError(f"cannot resolve {key}: {str(error).splitlines()[0]}")
