PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: install run reproduce app test lint

install: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --constraint constraints.txt --editable '.[dev,scip,cp-sat,slurm]'
	touch $@

run: install
	$(BIN)/snakemake --cores $(CORES) --config studies=ko,tour
	@$(BIN)/knaplab summary ko tour
	@printf '\nNext: make app\n'

reproduce: install
	$(BIN)/snakemake --cores $(CORES)
	@$(BIN)/knaplab summary
	@printf '\nNext: make app\n'

app: install
	$(BIN)/knaplab app

test: install
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint
