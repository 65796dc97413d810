"""What every solver stands on: compiling, chance, arrays, a clock, parameters and HiGHS.

Start with `context`, which a solver is handed, and `network`, an instance as arrays.
"""
