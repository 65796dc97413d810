"""One annealing: the job that describes it, its variants, and the annealer that runs the kernel.

Start with `job`, and then read `annealer`.
"""
