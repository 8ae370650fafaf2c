# Each target builds .venv if it is missing. To choose the Python: make test PYTHON=python3.13
PYTHON ?= python3
NOTEBOOKS ?= notebooks
BIN := .venv/bin
READY := .venv/.ready

.PHONY: lab test lint notebooks figures bench measure mutants

# In a container the only user is root, and JupyterLab would refuse to start.
lab: $(READY)
	$(BIN)/jupyter lab --allow-root "$(NOTEBOOKS)" $(ARGS)

test: $(READY)
	$(BIN)/pytest --nbval $(ARGS)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

notebooks: $(READY)
	$(BIN)/python scripts/refresh.py $(ARGS)
	$(BIN)/python scripts/export_figures.py

figures: $(READY)
	$(BIN)/python scripts/export_figures.py

bench: $(READY)
	$(BIN)/python scripts/bench.py

measure: $(READY)
	$(BIN)/python scripts/measure.py $(ARGS)

mutants: $(READY)
	$(BIN)/python scripts/mutants.py $(ARGS)

$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"The course needs Python 3.11 or later; name one, as in: make lab PYTHON=python3.12")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --constraint constraints.txt \
		--editable '.[course,test,lint]'
	touch $@
