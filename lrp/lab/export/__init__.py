"""An experiment as a folder that a referee can move, repeat and verify.

Start with `exporting`. `relocating` copies the user's files, and `verifying` checks the solutions.
"""
