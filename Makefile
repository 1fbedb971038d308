PYTHON ?= python3
BIN := .venv/bin
PARALLEL := --numprocesses 2 --dist loadgroup
INSTALLED := .venv/.installed

# pip compiles nothing here. If Python kept no bytecode either, each process would compile every library again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-slow lint format bench lock install check-wheel check-git

run: install  ## Start the demo and print its address and sign-ins
	$(BIN)/skycase demo $(if $(PORT),--port $(PORT))

test: install  ## Run the tests that CI runs, the browser tests included
	@scripts/system-packages test
	$(BIN)/pytest $(or $(ARGS),$(PARALLEL) -m "not slow")

test-slow: install  ## Run the rest: faults, fuzzing, accessibility and further browser tests
	@scripts/system-packages test
	$(BIN)/pytest $(PARALLEL) -m slow

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	SKYCASE_HOME=build/lint $(BIN)/mypy
	$(BIN)/lint-imports

format: $(INSTALLED)
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

bench: install  ## Measure the speed and memory ratios into build/bench.json
	$(BIN)/python -m bench $(ARGS)

check-wheel check-git: install  ## Install the package in a new environment, and run the demo from it
	PYTHON=$(PYTHON) scripts/check-install $(@:check-%=%)

lock:  ## Pin the dependencies of pyproject.toml; needs uv
	uv pip compile --quiet --universal --python-version 3.11 --extra dev --no-header --no-annotate \
		--output-file requirements.txt pyproject.toml

install: $(INSTALLED)
	@scripts/system-packages run

$(INSTALLED): pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Skycase needs Python 3.11 or later.")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --requirement requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	@touch $@
