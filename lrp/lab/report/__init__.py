"""What is made of an experiment's stored runs: its tables and its report.

Start with `cells`, from which all of it is worked out; `publishing` writes the files.
"""
