"""Users' own data, as tables. A thing in them is understood, or it is asked about.

Reading has four steps, each with a folder: `cells`, `columns`, `numbers` and `building`. A step
imports only from earlier ones, notes its `faults` and goes on, so that one attempt names them all.

Start with `own_data`, which runs the steps in order.
"""
