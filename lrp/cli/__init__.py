"""The `lrp` command."""
