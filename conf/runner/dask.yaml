defaults: [joblib, _self_]
backend: dask
