"""The names of the figures that a table can show.

They head the columns of summary.csv, and users choose among them with `table.columns`. Gaps are in
percent above an instance's reference cost, and times are in CPU seconds.
"""

BEST = "best"  # the cost of the cheapest run
MEAN = "mean"  # the mean cost of the runs
SD = "sd"  # the standard deviation of their costs
BOUND = "bound"  # the lower bound that the method has proved
GAP = "gap"  # of the cheapest run
GAP_OF_MEAN = "gap of mean"
GAP_TO_RECORD = "gap to record"  # to our own record, where that is below the reference
PRINTED_GAP = "printed gap"  # a mean that a paper prints, against its own reference costs
BOUND_GAP = "bound gap"  # of the least cost known, above the method's bound
BEST_RESULTS = "best results"  # the number of instances on which no rival has a lower cost
SECONDS = "s"  # of one run, in the mean
TOTAL_SECONDS = "total s"  # of all runs on an instance
SCALED_SECONDS = "scaled s"  # that one run would take on the base CPU

# Only the tables with every figure have these.
INSTANCES = "instances"  # the number over which a row's means are
FEWER_INSTANCES = "fewer instances"  # names the means that are over fewer than that
GAP_SD = "gap sd"  # the standard deviation of the runs' gaps
PROVED_OPTIMAL = "proved optimal"  # a number of instances
COST_RATIO = "ours / published"
TIME_RATIO = "s / published s"
TIME_LIMIT = "limit s"
OVERRUNS = "overruns"  # the runs that passed their time limit
CUT_OFF_RUNS = "cut off"  # the runs whose time ended during their construction
BELOW_BOUND = "below bound"  # whether a published cost lies below a proved bound
SOURCE = "source"  # whose code made a row
CPU = "CPU"
CPU_INDEX = "CPU index"  # PassMark's single-thread rating
PRINTED_INDEX = "printed index"  # the score that a paper gives for its CPU
