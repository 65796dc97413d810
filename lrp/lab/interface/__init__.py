"""What MLflow's interface shows of an experiment.

Start with `views`; `summary_runs` makes what they compare, and `descriptions` lists a run's routes.
"""
