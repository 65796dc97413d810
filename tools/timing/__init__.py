"""Times an earlier commit beside today's code: `python -m tools.timing`.

`measures` has the comparisons. `commits` checks a commit out, and has it run the script `probe`.
"""
