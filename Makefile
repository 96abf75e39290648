PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# The tests start hundreds of processes, and each would compile its libraries again.
PYTEST := PYTHONDONTWRITEBYTECODE= PYTHONPYCACHEPREFIX=$(abspath $(VENV))/bytecode $(BIN)/python -m pytest -q

.PHONY: verify test test-all quick proofs lint mutants docs install

verify: install
	$(BIN)/hardmarket verify

test: install
	$(PYTEST) -n auto --dist worksteal -m 'not slow'

test-all: test
	$(PYTEST) -n auto --dist worksteal -m slow

# Under a minute on one core: no whole verification, no long solve, no huge file and no Lean.
quick: SLOW = test_limits or test_properties or test_certificates or several_graphs \
	or is_the_definition or as_written or examples_run
quick: install
	$(PYTEST) checkers exact hardmarket instances reductions \
		tests/checkers tests/instances tests/reductions/gadgets tests/reductions/paper \
		tests/test_help.py tests/test_version_1.py tests/test_docs.py -m 'not slow' -k 'not ($(SLOW))'

# It needs Lean's `lake` on the PATH, and no Python library.
proofs:
	$(PYTHON) -m hardmarket.lean

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Every small change to a checker must fail a test. It takes minutes, so CI does not run it.
# JOBS limits the number of processes.
mutants: install
	$(BIN)/python -m pip install -q -c constraints.txt mutmut==3.10.0
	rm -rf mutants
	$(BIN)/mutmut run $(if $(JOBS),--max-children $(JOBS))
	$(BIN)/python tests/checkers/mutants.py

# The page of problems and reductions, and its picture.
docs: install
	$(BIN)/python docs/problems_page.py

install: $(VENV)/installed

$(VENV)/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "hardmarket needs Python 3.11 or later: run make PYTHON=python3.11")'
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install -q --no-compile -c constraints.txt -e '.[dev]'
	touch $@
