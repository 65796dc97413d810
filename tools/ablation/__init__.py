"""Measures what each mechanism of `lns` gains, by leaving it out: `python -m tools.ablation`.

`mechanisms` lists what is left out, and `samples` the instances on which that is tried.
"""
