"""Shows results: tables in every form, pages, maps and progress. It knows no experiment or study.

Start with `table`. `terminal`, `markdown`, `latex`, `workbook` and `pages` each write one form.
"""
