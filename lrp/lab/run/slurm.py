"""Keeps Dask workers running as Slurm jobs, and notices jobs that die before they connect."""

import logging
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from lrp.formats.text import located
from lrp.model.errors import InputError

_LOG_LINES = 20
_SQUEUE_SECONDS = 30


class Slurm:
    """A Dask scheduler whose workers are so many Slurm jobs.

    `jobqueue` is the module dask_jobqueue. The jobs are cancelled when the `stack` closes.
    """

    def __init__(
        self, jobqueue: Any, stack: ExitStack, *, settings: Mapping[str, Any], jobs: int
    ) -> None:
        if not shutil.which("sbatch"):
            raise InputError("runner=slurm needs the command sbatch; run it on a login node")
        scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
        # Others share the cluster's network, so the scheduler takes only our own workers.
        options = {"cores": 1, "job_name": "lrp", "security": True, "job_cls": _quoting(jobqueue)}
        options |= {"silence_logs": logging.CRITICAL, **settings}
        options["scheduler_options"] = scheduler | settings.get("scheduler_options", {})
        with located("runner.slurm"):
            try:
                self.cluster = stack.enter_context(jobqueue.SLURMCluster(**options))
            except (OSError, RuntimeError, TypeError, ValueError) as error:
                raise InputError(str(error.__cause__ or error).strip().splitlines()[0]) from None
            # Dask would only log a refusal, and then wait for ever.
            script = self.cluster.job_script()
            trial = subprocess.run(
                ["sbatch", "--test-only"], input=script, capture_output=True, text=True
            )
            if trial.returncode:
                raise InputError(f"Slurm refuses the job: {' '.join(trial.stderr.split())}")
        self._logs = Path(settings.get("log_directory") or ".")
        self._connected: set[str] = set()  # the ids of the jobs whose workers have been seen
        self._suspected: set[str] = set()  # of the others that squeue last did not list
        self._dead: set[str] = set()  # and of those that it has missed twice
        # This replaces the jobs that reach their walltime.
        self.cluster.adapt(minimum_jobs=jobs, maximum_jobs=jobs)
        print(f"\nAsked Slurm for {jobs} jobs; squeue shows them", file=sys.stderr)

    def check_jobs(self) -> None:
        """Warn of each job that has ended without connecting; raise if no other job is left.

        Dask replaces only the workers that it has met, and would wait for these without end.
        """
        jobs = {str(job.job_id): str(name) for name, job in dict(self.cluster.workers).items()}
        names = {str(worker.name) for worker in list(self.cluster.scheduler.workers.values())}
        # A job with several processes numbers their names.
        names |= {name.rpartition("-")[0] for name in names}
        self._connected |= {job for job, name in jobs.items() if name in names}
        # A job has the id None until sbatch has answered.
        waiting = jobs.keys() - self._connected - self._dead - {"None"}
        # A job must be missed twice, since it may have connected while squeue answered.
        missed = waiting - _queued(waiting)
        ended = sorted(missed & self._suspected)
        self._suspected = missed
        self._dead.update(ended)
        if ended and jobs.keys() <= self._dead:
            raise InputError(f"every Slurm job ended before it connected. {self._log(ended[0])}")
        for job in ended:
            print(f"\nwarning: a job ended before it connected. {self._log(job)}", file=sys.stderr)

    def _log(self, job: str) -> str:
        """The end of what the job printed."""
        paths = sorted(self._logs.glob(f"*-{job}.*"))
        lines = [line for path in paths for line in path.read_text(errors="replace").splitlines()]
        if not lines:
            return f"Job {job} left no log in {self._logs.resolve()}; ask sacct -j {job} why"
        return f"The log of job {job}, {paths[0]}, ends:\n  " + "\n  ".join(lines[-_LOG_LINES:])


def _queued(jobs: set[str]) -> set[str]:
    """Return the jobs that Slurm has as waiting or running; all of them if it gives no answer."""
    if not jobs:
        return jobs
    command = ["squeue", "--noheader", "--format=%i", f"--jobs={','.join(sorted(jobs))}"]
    try:
        answer = subprocess.run(command, capture_output=True, text=True, timeout=_SQUEUE_SECONDS)
    except (OSError, subprocess.TimeoutExpired):
        return jobs
    failed = answer.returncode and "invalid job id" not in answer.stderr.lower()
    return jobs if failed else set(answer.stdout.split())


def _quoting(jobqueue: Any) -> type:
    """A kind of job whose script survives spaces in paths: dask-jobqueue quotes none."""

    class Job(jobqueue.slurm.SLURMJob):
        _command_template: str
        job_header: str

        def __init__(self, *arguments: Any, **options: Any) -> None:
            super().__init__(*arguments, **options)
            security = options.get("security")
            keys = security.get_tls_config_for_role("worker").values() if security else ()
            for path in {sys.executable, *(key for key in keys if isinstance(key, str))}:
                self._command_template = re.sub(
                    rf"(?<!\S){re.escape(path)}(?!\S)",
                    lambda found: shlex.quote(found[0]),
                    self._command_template,
                )
            self.job_header = re.sub(
                r"^(#SBATCH -[eo] )([^\"'].* .*)$", r'\1"\2"', self.job_header, flags=re.MULTILINE
            )

    return Job
