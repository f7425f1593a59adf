PYTHON ?= python3
BIN := .venv/bin
BENCHMARKS ?= engine_speed forecast_speed nowcast_speed serving daily_loop scaling

.PHONY: install run test lint train bench lock

install: .venv/installed
	@$(BIN)/python -m compileall -q service
	@$(BIN)/ogive compile

run: install
	$(BIN)/ogive serve --demo

# More processes than two cores, since many tests wait on servers.
test: install
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q -n 3 --dist worksteal $(if $(CI),,-m 'not slow')

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/installed: pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Ogive needs Python 3.11+")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint requirements.lock --editable '.[dev]'
	touch $@

# Rebuilds the shipped weights from the reference data.
train: install .venv/torch
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m training

.venv/torch: .venv/installed
	$(BIN)/pip install --quiet --constraint requirements.lock --editable '.[train]'
	touch $@

# Resolves afresh, and keeps names and versions only.
lock:
	$(PYTHON) -m venv --clear build/lock
	build/lock/bin/pip install --quiet '.[dev]'
	build/lock/bin/pip list --format freeze --exclude ogive --exclude pip --exclude setuptools > requirements.lock

# The peers get an environment of their own, since statsforecast holds pandas back.
bench: build/bench/installed
	build/bench/bin/python -m compileall -q service
	build/bench/bin/ogive compile
	@export OPENBLAS_NUM_THREADS=1; status=0; for name in $(BENCHMARKS); do \
		echo "== $$name"; build/bench/bin/python -m benchmarks.$$name || status=1; \
	done; exit $$status

build/bench/installed: pyproject.toml requirements.lock
	$(PYTHON) -m venv build/bench
	grep -v '^pandas==' requirements.lock > build/bench/constraints
	build/bench/bin/pip install --quiet --constraint build/bench/constraints --editable '.[bench]'
	touch $@
