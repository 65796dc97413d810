"""Users' own data: CSV files, workbooks and DataFrames.

Start with `own_data`, which makes an instance of the grids that `sheets` and `workbook` read.
"""
