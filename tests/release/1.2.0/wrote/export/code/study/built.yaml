target: built.py
