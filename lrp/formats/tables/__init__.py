"""Users' own data: CSV files, workbooks and DataFrames.

Start with `own_data`. It makes an instance of the tables that `finding` picks out, `records` and
`matrices` read, and `reconciling` brings to one set of units. `headers` decides what each column
means, `faults` collects what is wrong, and `doubts` warns of what may be.
"""
