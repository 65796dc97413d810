backend: joblib
n_jobs: -1 # all cores
address: null
hard_limit: null # wall seconds for one run; by default 60 + 5 x its time limit, or 6 hours
memory_limit: null # megabytes for one worker
slurm: {} # for runner=slurm: arguments of dask-jobqueue's SLURMCluster
