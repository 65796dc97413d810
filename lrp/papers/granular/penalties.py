"""Penalty factors that rise while a limit stays broken, and fall while it holds."""

from lrp.papers.granular.state import TIME, Rules, State
from lrp.toolkit.compiling.jit import inlined


@inlined
def end_iteration(s: State, rules: Rules) -> None:
    """Count an iteration, and adjust the penalty factors if a period ends with it."""
    tally = s.tally[0]
    tally.iteration += 1
    due = tally.iteration % rules.penalty_period == 0
    for limit, penalty in enumerate(s.penalties):
        if penalty.excess > 0:
            penalty.broken += 1
        if due:
            if penalty.broken == 0:
                least = rules.time_penalty_min if limit == TIME else rules.penalty_min
                penalty.factor = max(least, penalty.factor * rules.penalty_decrease)
            elif penalty.broken == rules.penalty_period:
                penalty.factor = min(rules.penalty_max, penalty.factor * rules.penalty_increase)
            penalty.broken = 0
