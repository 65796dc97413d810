"""The last step of reading: from numbers to an instance and its days, if they make sense.

Start with `instance`.
"""
