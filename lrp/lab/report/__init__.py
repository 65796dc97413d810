"""What is made of an experiment's stored runs: its tables and its report.

Start with `cells`, from which all of it is worked out; `figures` names what a table can show,
and `publishing` writes the files.
"""
