PYTHON ?= python3
TABLE ?=
ARGS ?=
LRP := .venv/bin/lrp
PIP := .venv/bin/python -m pip install --quiet --disable-pip-version-check
PACKAGES := --constraint constraints.txt --editable '.[dev,pyvrp,dask,slurm,tune]'
unexport PYTHONDONTWRITEBYTECODE
export MLFLOW_DISABLE_TELEMETRY ?= true

.PHONY: setup demo test test-quick coverage lint reproduce reproduce-table-2 reproduce-all reproduce-studies \
	results speed-results ui bench pins

setup: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(None if (3, 11) <= sys.version_info[:2] <= (3, 13) else \
		"lrp needs Python 3.11, 3.12 or 3.13: name one with make PYTHON=...")'
	@echo "Setting up .venv, which takes about a minute"
	@$(PYTHON) -m venv .venv
	@# uv takes seconds where pip takes minutes, but does not read pip's settings: pip is the fallback.
	@{ { $(PIP) --constraint constraints.txt uv && \
		.venv/bin/uv pip install --quiet --python .venv $(PACKAGES); } || $(PIP) $(PACKAGES); \
		} >.venv/setup.log 2>&1 || { cat .venv/setup.log; exit 1; }
	@# uv leaves compiling to the first import.
	@.venv/bin/python -c 'import lrp.cli.experiments, lrp.cli.solving, lrp.papers.hgts, mlflow' 2>/dev/null
	@touch $@

demo: setup
	$(LRP) run experiment=demo $(ARGS)

test: setup
	.venv/bin/python -m pytest --numprocesses 2 --dist worksteal $(ARGS)

test-quick: setup
	.venv/bin/python -m pytest --numprocesses 2 --dist worksteal --quiet -m "not slow" \
		--hypothesis-profile brief $(ARGS)

coverage: setup
	.venv/bin/coverage erase
	.venv/bin/coverage run -m pytest --numprocesses 2 --dist worksteal --quiet $(ARGS)
	.venv/bin/coverage combine --quiet
	.venv/bin/python -m tools.branch_coverage

lint: setup
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy

reproduce-table-2: setup
	$(LRP) run experiment=lrph-table-2 $(ARGS)

reproduce-all: setup
	$(LRP) reproduce $(ARGS)

reproduce-studies: setup
	$(LRP) reproduce studies $(ARGS)

results: setup
	.venv/bin/python -m tools.manual $(ARGS)

# Run it on an idle machine, and then make results.
speed-results: setup
	for what in moves blocks scale compiling roads relations reading lab; do \
		figures="$$($(LRP) bench $$what)" && echo "$$figures" > data/results/bench-$$what.txt || exit; done

reproduce: setup
	@test -n "$(TABLE)" || { echo "Name a table with TABLE=, one of:"; \
		ls experiments | sed 's/\.yaml$$//'; exit 2; }
	$(LRP) run "experiment=$(TABLE)" $(ARGS)

ui: setup
	$(LRP) ui $(ARGS)

bench: setup
	$(LRP) bench $(ARGS)

# The file is plain, so that it records no package index.
pins: setup
	.venv/bin/uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 --upgrade \
		--no-header --no-annotate --quiet --output-file constraints.txt
