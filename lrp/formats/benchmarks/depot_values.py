"""Values that a format lets a depot state, though the model gives them to customers alone."""

from lrp.model.errors import InputError


def require_zero(**values: float) -> None:
    """Refuse a depot's row if one of these values, such as its `service_time`, is not 0."""
    for name, value in values.items():
        if value:
            raise InputError(
                f"a depot's {name.replace('_', ' ')} is not modelled, and this one's is {value:g}; "
                "write 0 to go on without it"
            )
