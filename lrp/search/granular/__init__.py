"""The kernel of the published methods: five moves on a sparse graph, with penalties."""
