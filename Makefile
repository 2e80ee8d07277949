PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
OUT ?= build/bench

.PHONY: demo test lint bench install lock

demo: $(INSTALLED)
	$(BIN)/crewplan plan examples/charter/programme.csv

test: $(INSTALLED)
	$(BIN)/pytest

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# make bench [DATA=folder] [PARTS="command cp-sat"] [WEEKS="legs-500 fleet-18"] [RULES=faa117] [OUT=folder]
#            [LIMIT=seconds for crewplan] [CAP=seconds for a baseline]
bench: $(INSTALLED)
	@$(BIN)/python -m benchmarks $(PARTS) --out "$(OUT)" $(if $(DATA),--data "$(DATA)") \
		$(if $(WEEKS),--weeks $(WEEKS)) $(if $(RULES),--rules $(RULES)) \
		$(if $(LIMIT),--time-limit $(LIMIT)) $(if $(CAP),--cap $(CAP))

install: $(INSTALLED)

$(INSTALLED): pyproject.toml requirements.txt
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-deps --requirement requirements.txt --editable .
	touch $@

# Needs uv. Run it after a change to the dependencies in pyproject.toml.
lock:
	uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.txt
