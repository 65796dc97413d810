uri: null # by default MLFLOW_TRACKING_URI, or else mlflow.db in output_dir
