"""A study as a page, a workbook or JSON.

Start with `files`. `wording` has the sentences and `tables` the tables, which all forms share.
"""
