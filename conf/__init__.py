"""Hydra looks for this file where the configuration is part of a wheel."""
