PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
PIP := $(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt
SNAKEMAKE := $(BIN)/snakemake --cores $(CORES) --logger knaplab
PEERS := pyscipopt ortools
INSTALLED := .venv/.installed
TOOLS := .venv/.tools

.PHONY: install tools run reproduce app test lint

install: $(INSTALLED)
tools: $(TOOLS)

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	@echo "Installing knaplab and its libraries; this takes a minute or two."
	$(PIP) --editable '.[slurm]'
	@for peer in $(PEERS); do \
		$(PIP) --only-binary :all: $$peer || \
		echo "Notice: found no wheel of $$peer for this Python; studies will skip its solver."; \
	done
	@touch $@

$(TOOLS): $(INSTALLED)
	$(PIP) --editable '.[dev]'
	@touch $@

run: install
	$(SNAKEMAKE) --config studies=ko,tour
	@$(BIN)/knaplab summary ko tour
	@printf '\nNext: make app\n'

reproduce: install
	$(SNAKEMAKE)
	@$(BIN)/knaplab summary
	@printf '\nNext: make app\n'

app: install
	$(BIN)/knaplab app

# The tests start many Pythons, which may be forbidden to keep their bytecode.
test: tools
	$(BIN)/python -m compileall -q src app
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadgroup --no-loadscope-reorder

lint: tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint
