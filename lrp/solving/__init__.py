"""Runs any algorithm on an instance, in one way for the commands, the API and the laboratory.

An algorithm is described by a YAML file, and is a bundled module, a user's Python file or a program
in any language. It is refused if it does not list a feature that the instance has. It gets a copy
of the instance without names, and what it returns is priced by the verifier, never by itself.

Start with `execution`, and then read `registry`.
"""
