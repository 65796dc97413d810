"""The third step of reading: from columns to numbers, with units, clock times and dates.

Start with `records`.
"""
