PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: demo test lint reference pins

demo: $(VENV)/.installed ## Build a small synthetic corpus into tonemill-demo/
	$(BIN)/tonemill demo

test: $(VENV)/.installed-test ## Run the tests
	$(BIN)/pytest --numprocesses 2 --dist worksteal

lint: $(VENV)/.installed-lint ## Check style, types and the order of imports
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

reference: $(VENV)/.installed ## Write the files that are generated from the code
	$(BIN)/python -m tools.reference

pins: | $(BIN)/python ## Pin the newest versions, for every platform
	$(INSTALL) uv
	$(BIN)/uv pip compile pyproject.toml --extra test --extra lint --extra peers --universal \
		--python-version 3.11 --no-header --no-annotate --upgrade --quiet -o constraints.txt

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"tonemill needs Python 3.11 or later. Name one, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing tonemill into $(VENV). The first time takes a few minutes."
	$(INSTALL) -e .
	@touch $@

$(VENV)/.installed-%: $(VENV)/.installed
	$(INSTALL) -e '.[$*]'
	@touch $@
