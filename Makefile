PYTHON ?= python3
BIN := .venv/bin

.PHONY: build test lint

$(BIN)/.installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@

build: $(BIN)/.installed
	$(BIN)/python setup.py --quiet build_ext --inplace

test: build
	$(BIN)/pytest -n auto

lint: $(BIN)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
