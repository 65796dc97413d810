"""What `lrp bench` measures. Each function yields the lines to print as it goes.

Start with `kernels`.
"""
