"""A variant of the problem in which each customer has a toll."""


def evaluate(instance, verdict, columns, parameters):
    return verdict.cost + parameters.factor * sum(columns["customers"]["toll"]), []
