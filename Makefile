# docs/development.md describes these targets.

BIN := .venv/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check
PYTHON ?= python3.13 python3.12 python3.11 python3 python
WORKERS ?= 3
CHECKS := lint-ruff lint-format lint-mypy lint-windows lint-imports lint-eslint lint-tsc

.PHONY: install demo test lint lock translations $(CHECKS)

install: .venv/installed

demo: install
	@$(BIN)/studyplatform demo $(ARGS)

test: .venv/installed-dev
	@$(BIN)/python -m tests.support.install
	$(BIN)/pytest --numprocesses $(WORKERS) --dist loadfile --no-loadscope-reorder $(ARGS)

lint:
	@$(MAKE) --no-print-directory --keep-going $(CHECKS)

lint-ruff: .venv/installed-dev
	$(BIN)/ruff check --output-format concise .

lint-format: .venv/installed-dev
	$(BIN)/ruff format --check --output-format concise .

# mypy loads Django's settings, which would otherwise make a data folder in the home folder.
lint-mypy: .venv/installed-dev
	STUDYPLATFORM_HOME=.mypy_cache/home $(BIN)/mypy

lint-windows: .venv/installed-dev
	STUDYPLATFORM_HOME=.mypy_cache/home $(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32 \
		studyplatform experiments analysis

lint-imports: .venv/installed-dev
	$(BIN)/lint-imports --no-logo

lint-eslint: node_modules/.package-lock.json
	node_modules/.bin/eslint --max-warnings 0 .

lint-tsc: node_modules/.package-lock.json
	node_modules/.bin/tsc

translations: .venv/installed-dev
	@$(BIN)/python -m tests.support.catalogues

# One version of each package for every supported Python and system, and no addresses.
COMPILE := .venv/lock/bin/uv pip compile --quiet --universal --python-version 3.11 \
	--fork-strategy fewest --no-annotate --custom-compile-command "make lock"

lock: .venv/lock/bin/uv
	$(COMPILE) $(ARGS) pyproject.toml --group build --output-file requirements/run.txt
	$(COMPILE) $(ARGS) pyproject.toml --extra dev --extra embeddings --constraint requirements/run.txt \
		--output-file requirements/dev.txt

.venv/lock/bin/uv: | $(BIN)/pip
	$(PIP) install --quiet --target .venv/lock uv

$(BIN)/pip:
	@for python in $(PYTHON); do \
		if "$$python" -c 'import sys, ensurepip; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then \
			echo "Making .venv with $$("$$python" --version)"; \
			exec "$$python" -m venv .venv; \
		fi; \
	done; \
	echo "Found no Python 3.11 or newer with its venv module among: $(PYTHON)" >&2; \
	echo "Install one (on Debian: python3-venv), or name yours: make PYTHON=/path/to/python" >&2; \
	exit 1

.venv/installed: pyproject.toml requirements/run.txt | $(BIN)/pip
	@echo "Installing studyplatform and its libraries; the first time takes a minute or two"
	@$(PIP) install --quiet --no-deps --requirement requirements/run.txt
	@$(PIP) install --quiet --no-deps --no-build-isolation --editable .
	@touch $@

.venv/installed-dev: .venv/installed requirements/dev.txt
	@echo "Installing the test and lint tools"
	@$(PIP) install --quiet --no-deps --requirement requirements/dev.txt
	@$(PIP) check || { echo "The pinned versions do not fit pyproject.toml: run make lock" >&2; exit 1; }
	@touch $@

node_modules/.package-lock.json: package.json package-lock.json
	@command -v npm >/dev/null || { echo "Checking the browser code needs Node.js 20 or newer, with npm" >&2; exit 1; }
	npm ci --ignore-scripts
