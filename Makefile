# Every target sets up what it needs, in .venv.

PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)
BIN := .venv/bin

HEADERS := $(shell find twolc -name '*.pxd')
KERNEL := $(HEADERS) $(HEADERS:.pxd=.py)

THESIS := grammars/finnish-1983

.PHONY: setup run compiled finnish test test-interpreted test-install test-lowest fuzz lint bench clean

setup: .venv/kernel
	@$(BIN)/python -m compileall -q twolc

.venv/installed: pyproject.toml setup.py
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@ .venv/kernel

.venv/kernel: $(KERNEL) | .venv/installed
	@test -z "$$(find $(KERNEL) -newer $@)" || $(BIN)/python setup.py --quiet build_ext --inplace
	@touch $@

run: setup
	mkdir -p build
	$(BIN)/twolc compile $(THESIS)/rules.twol -o build/finnish-1983.tables
	$(BIN)/twolc analyze -r build/finnish-1983.tables -l $(THESIS)/lexicon.lex \
		katolla risteissä hakatuimmissa kalakatoksessammekin
	$(BIN)/twolc generate -r build/finnish-1983.tables 'katTo$$+llA' 'talo&+ien' 'sa:+i):'

# A test fails when these are stale.
compiled: setup
	$(BIN)/twolc compile grammars/english/rules.twol -o compiled/english.tables
	$(BIN)/twolc compile $(THESIS)/rules.twol -o compiled/finnish-1983.tables
	cd $(THESIS) && twolc diff printed.twol appendix-a.tables \
		> $(CURDIR)/compiled/finnish-1983-printed.diff; test $$? = 1
	cd $(THESIS) && twolc diff printed.twol appendix-a.tables -l lexicon.lex \
		> $(CURDIR)/compiled/finnish-1983-printed-words.diff; test $$? = 1

# Without KOTUS=FILE this takes the small sample, not the word list.
FINNISH := grammars/finnish
KOTUS ?= $(FINNISH)/sample.tsv

finnish: setup
	mkdir -p build
	$(BIN)/twolc import kotus "$(KOTUS)" -o build/finnish-roots.lexc -d build/finnish.dict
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

# The wheel, the source package and a git URL, each installed and run outside the checkout.
test-install: setup
	PYTHON=$(PYTHON) bash .ci/install

# The tests again, built and run with the lowest version of each dependency that we declare.
test-lowest: setup
	PYTHON=$(PYTHON) bash .ci/lowest

# Fuzzes the readers, on a kernel that is built with AddressSanitizer.
FUZZ_SECONDS ?= 300
fuzz: setup
	$(BIN)/pip install --quiet --disable-pip-version-check atheris
	rm -rf build/sanitized && mkdir -p build/fuzz
	CFLAGS='-O1 -fsanitize=address -static-libasan' \
		$(BIN)/python -m build --no-isolation --outdir build/sanitized >/dev/null
	$(BIN)/python -m zipfile --extract build/sanitized/*.whl build/sanitized
	LD_PRELOAD=$$($(BIN)/python -c 'import atheris; print(atheris.path())')/asan_with_fuzzer.so \
		ASAN_OPTIONS=detect_leaks=0:detect_odr_violation=0:malloc_context_size=0 \
		PYTHONMALLOC=malloc PYTHONPATH=build/sanitized \
		$(BIN)/python tests/fuzz.py -max_total_time=$(FUZZ_SECONDS) -timeout=60 -max_len=2000 \
		-rss_limit_mb=3000 -artifact_prefix=build/fuzz- build/fuzz

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# docs/performance.md says what CORPUS, REVERSED, KOTUS and TREEBANK are.
BENCH := status=0; run() { echo "== $$1"; $(BIN)/python -m benchmarks."$$@" || status=1; }
bench: setup
	@$(BENCH); run finnish_1983; run limits; \
	if [ -n "$(CORPUS)" ]; then \
		for name in compiling check explain breakages; do run $$name "$(CORPUS)"; done; \
		run analysers "$(CORPUS)" $(REVERSED); \
	else echo "Give CORPUS=FOLDER to compare with HFST."; fi; \
	if [ -n "$(TREEBANK)" ]; then run finnish "$(KOTUS)" "$(TREEBANK)"; run guess "$(TREEBANK)"; \
	else echo "Give KOTUS=FILE and TREEBANK=FILE to measure the Finnish analyser."; fi; \
	exit $$status

clean:
	rm -rf .venv build dist *.egg-info $$(find twolc -name '*.so')
