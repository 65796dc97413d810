"""Compiles kernels with numba, keeps them on disk, and gives them what plain numba lacks.

Start with `jit`, which has the decorators that every kernel uses.
"""
