target: turning.py
