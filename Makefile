# Every target sets up .venv first, so each works on a fresh clone.
PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)
BIN := .venv/bin
READY := .venv/.ready

.PHONY: book test lab refresh lint test-browser bench clean

book: $(READY)
	$(BIN)/jupyter-book build . -W --keep-going --all

test: $(READY)
	$(BIN)/pytest calcs tests book --nbval --nbval-current-env --nbval-sanitize-with tests/nbval.cfg

lab: $(READY)
	$(BIN)/jupyter lab book $(if $(filter 0,$(shell id -u)),--allow-root)

refresh: $(READY)
	$(BIN)/python tools/refresh.py

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test-browser: book
	$(BIN)/pytest tests/browser

bench: $(READY)
	$(BIN)/python benchmarks/run.py

clean:
	rm -rf _build

$(READY): requirements.txt pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	touch $@
