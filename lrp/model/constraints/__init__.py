"""The rules that a plan must keep, one in each module.

A module declares the rule's fields, tells whether an instance uses the rule, and checks a plan
against it. Nothing else in the model names a rule: all go through `listing`. docs/architecture.md
walks through adding one.

Start with `constraint`, and then read `distance_limit`, which is the shortest.
"""
