# `make help` lists the targets. Those of each further topic are in mk/.

PYTHON ?= python3
BIN := .venv/bin
PY := $(BIN)/python

# K is an expression for pytest's -k, or one test's full name as a failure prints it.
ONE_TEST = $(findstring ::,$(K))
SELECTION = $(if $(K),$(if $(ONE_TEST),,-k) "$$K")
UNLESS_SLOW = $(if $(ONE_TEST)$(filter-out 0,$(SLOW)),,-m "not slow")
JOBS ?= $(if $(ONE_TEST),0,auto)
PYTEST_OPTIONS = $(if $(SIM),--sim=$(SIM)) $(if $(SEED),--seed=$(SEED)) $(if $(RTL),--rtl="$(RTL)")
PYTEST = $(PY) -m pytest -n $(JOBS) --dist=worksteal $(PYTEST_OPTIONS) \
	$(if $(filter-out 0,$(WAVES)),--waves)

# cocotb would read WAVES behind the runner's back.
unexport WAVES
# Every simulation starts a Python. With no cached bytecode, the tests take a quarter longer.
unexport PYTHONDONTWRITEBYTECODE
export K

.DEFAULT_GOAL := help
.PHONY: help setup system-packages test coverage coverage-gate waves
.PHONY: lint lint-python lint-rtl types format clean

help: ## list the targets
	@grep -hE '^[a-z][a-z0-9 -]*:.*## ' $(MAKEFILE_LIST) | \
		awk -F ':.*## ' '{ printf "  %-18s %s\n", $$1, $$2 }'

setup: .venv/installed ## install missing system packages, and create .venv

system-packages:
	@PYTHON="$(PYTHON)" sh scripts/system-packages.sh

.venv/installed: requirements.txt pyproject.toml | system-packages
	@echo "installing the Python packages into .venv; the first time, this takes minutes" >&2
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(PY) -m pip install --quiet --disable-pip-version-check -r requirements.txt
	$(PY) -m pip install --quiet --disable-pip-version-check --no-deps --no-build-isolation -e .
	@touch $@

test: setup ## run the tests [SIM=icarus|verilator K=name SEED=n WAVES=1 RTL=folder SLOW=1]
	@$(if $(K),,rm -rf build/coverage)
	$(strip $(PYTEST) $(SELECTION) $(UNLESS_SLOW) --junitxml=build/junit.xml $(PYTEST_ARGS))

coverage: setup ## run the tests that count functional coverage; fail unless it is 100 %
	@rm -rf build/coverage
	$(PYTEST) -m "covers and not slow"
	$(PY) -m sincos_tb.coverage.gate build/coverage

coverage-gate: setup ## the same check, on what the tests since the last `make test` collected
	$(PY) -m sincos_tb.coverage.gate build/coverage

waves: setup ## rerun one test with waves and open GTKWave on it: K=name [SIM= SEED= RTL=]
	@$(if $(K),,$(error say which test, as in: make waves K=test_cold_start))
	@$(if $(DISPLAY)$(WAYLAND_DISPLAY),sh scripts/system-packages.sh gtkwave || true)
	$(strip $(PY) -m pytest $(PYTEST_OPTIONS) --exitfirst --waves --show-waves \
		$(SELECTION) $(UNLESS_SLOW))

lint: lint-python types lint-rtl ## check the style and types of the Python, and lint the RTL

lint-python: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

types: setup
	$(BIN)/mypy

lint-rtl: setup
	$(if $(RTL),SINCOS_RTL="$(RTL)" )$(PY) -m sincos_tb.lint $(FILES)

format: setup ## format the Python and the RTL [FILES=...]
ifneq ($(if $(FILES),$(filter %.py,$(FILES)),all),)
	$(BIN)/ruff format $(filter %.py,$(FILES))
endif
ifneq ($(if $(FILES),$(filter %.v,$(FILES)),all),)
	$(PY) -m sincos_tb.lint --format $(filter %.v,$(FILES))
endif

clean: ## remove build/ and dist/
	rm -rf build dist

include $(wildcard mk/*.mk)
