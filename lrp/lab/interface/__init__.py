"""What MLflow's interface shows of an experiment.

Start with `views`; `summary_runs` makes what they compare, and `app` opens MLflow on them.
"""
