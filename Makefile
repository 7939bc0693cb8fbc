# Each target does its own set-up, in .venv. It needs Python 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin
ifeq ($(OS),Windows_NT)
BIN := .venv/Scripts
endif

.PHONY: demo test quick lint wine elasticsearch bench

demo: .venv/installed
	$(BIN)/tektonik demo

test: .venv/installed-test
	$(BIN)/python -m pytest -n 2 --dist loadfile

quick: .venv/installed-test
	$(BIN)/python -m pytest -q -n auto -m 'not outside'

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wine: .venv/installed-test
	$(BIN)/python -m tools.wine $(ARGS)

bench: .venv/installed
	$(BIN)/python -m benchmarks $(ARGS)

elasticsearch: .venv/installed
	$(BIN)/python -m tools.elasticsearch

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

.venv/installed: pyproject.toml | .venv/pyvenv.cfg
	@echo 'Waiting for pip to install Tektonik into .venv'
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/installed-%: pyproject.toml | .venv/pyvenv.cfg
	@echo 'Waiting for pip to install the $* tools into .venv; the first time takes a few minutes'
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@
