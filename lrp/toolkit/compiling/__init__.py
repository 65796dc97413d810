"""Compiles kernels with numba, keeps them on disk, and gives them what plain numba lacks.

Start with `jit`, which has the decorators that every kernel uses. Only `numba_internals` may name
what numba's documentation does not offer.
"""
