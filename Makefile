# Each target sets up what it needs, in a virtual environment with passagemath.
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test coverage lint docs bench soak notebooks

demo: $(VENV)/passagemath.stamp
	$(BIN)/python -m sage_mcgb --example illustrative

test: $(VENV)/dev.stamp
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadgroup $(ARGS)

coverage: export PYTHONPATH = $(CURDIR)/doctests
coverage: $(VENV)/dev.stamp
	$(BIN)/coverage erase
	$(BIN)/coverage run -m pytest --numprocesses auto --maxprocesses 4 --dist loadgroup $(ARGS)
	$(BIN)/coverage combine --quiet
	$(BIN)/coverage report

lint: $(VENV)/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

docs: $(VENV)/dev.stamp
	$(BIN)/python -m sphinx -W --keep-going -q docs docs/_build
	@echo "Open docs/_build/index.html"

bench: $(VENV)/dev.stamp
	$(BIN)/python -m benchmarks $(ARGS)

soak: $(VENV)/dev.stamp
	PYTHONPATH=. $(BIN)/python doctests/soak.py $(ARGS)

notebooks: $(VENV)/dev.stamp
	$(BIN)/python notebooks/execute.py

$(VENV)/passagemath.stamp: setup.cfg
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable ".[passagemath]"
	touch $@

$(VENV)/dev.stamp: $(VENV)/passagemath.stamp
	$(BIN)/python -m pip install --quiet --editable ".[passagemath,dev]"
	touch $@
