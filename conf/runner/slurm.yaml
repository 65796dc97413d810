defaults: [joblib, _self_]
backend: slurm
n_jobs: 4 # jobs, each of one core
slurm: {memory: 2GB, walltime: "04:00:00"}
