# Every target sets up what it needs, in .venv.

PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)
BIN := .venv/bin

HEADERS := $(wildcard twolc/*/*.pxd)
KERNEL := $(HEADERS) $(HEADERS:.pxd=.py)

FINNISH := grammars/finnish-1983

.PHONY: setup run compiled test test-interpreted lint clean

setup: .venv/kernel

.venv/installed: pyproject.toml setup.py
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ .venv/kernel

.venv/kernel: $(KERNEL) | .venv/installed
	$(BIN)/python setup.py --quiet build_ext --inplace
	touch $@

run: setup
	mkdir -p build
	$(BIN)/twolc compile $(FINNISH)/rules.twol -o build/finnish-1983.tables
	$(BIN)/twolc analyze -r build/finnish-1983.tables -l $(FINNISH)/lexicon.lex \
		katolla risteissä hakatuimmissa kalakatoksessammekin
	$(BIN)/twolc generate -r build/finnish-1983.tables 'katTo$$+llA' 'talo&+ien' 'sa:+i):'

# A test fails when these are stale.
compiled: setup
	$(BIN)/twolc compile grammars/english/rules.twol -o compiled/english.tables
	$(BIN)/twolc compile $(FINNISH)/rules.twol -o compiled/finnish-1983.tables

# Without KOTUS=FILE this takes the small sample, not the word list.
FINNISH := grammars/finnish
KOTUS ?= $(FINNISH)/sample.tsv

finnish: setup
	mkdir -p build
	$(BIN)/twolc import kotus "$(KOTUS)" -o build/finnish-roots.lexc
	$(BIN)/twolc build -r $(FINNISH)/rules.twol -l $(FINNISH)/lexicon.lexc \
		-l $(FINNISH)/closed.lexc -l build/finnish-roots.lexc -o build/finnish.fst

test: setup
	$(BIN)/pytest --numprocesses auto

# The tests again, on the wheel that a machine without a C compiler builds.
test-interpreted: setup
	rm -rf build/interpreted
	CC=false $(BIN)/python -m build --no-isolation --outdir build/interpreted >/dev/null 2>&1
	$(BIN)/python -m zipfile --extract build/interpreted/*.whl build/interpreted
	PYTHONPATH=$(CURDIR)/build/interpreted $(BIN)/twolc --version | grep interpreted
	PYTHONPATH=$(CURDIR)/build/interpreted $(BIN)/pytest --numprocesses auto -m 'not slow'

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

clean:
	rm -rf .venv build dist *.egg-info twolc/*/*.so
