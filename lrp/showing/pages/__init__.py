"""HTML pages that need no other file.

Start with `page`. A template extends base.html, and shows a table with the macro of table.html.
"""
