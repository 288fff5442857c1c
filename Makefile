# Every target sets up what it needs, in .venv.

PYTHON ?= python3
export PATH := $(CURDIR)/.venv/bin:$(PATH)
BIN := .venv/bin

HEADERS := $(shell find twolc -name '*.pxd')
KERNEL := $(HEADERS) $(HEADERS:.pxd=.py)

THESIS := grammars/finnish-1983

.PHONY: setup tools run compiled finnish wheel test test-interpreted test-install test-lowest
.PHONY: fuzz lint bench trials clean

INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check
BUILD_REQUIREMENTS := import tomllib; \
	print(*tomllib.load(open("pyproject.toml", "rb"))["build-system"]["requires"])

# What it takes to run twolc from this folder.
setup: .venv/kernel
	@$(BIN)/python -m compileall -q -j 0 twolc

# What it takes to test and to lint as well.
tools: setup .venv/tools

$(BIN)/pip:
	$(PYTHON) -m venv .venv

# pip would write bytecode on one core, and for much that twolc seldom or never imports.
SELDOM_IMPORTED := /(tests|Cython|setuptools|numpy)/
.venv/installed: pyproject.toml setup.py | $(BIN)/pip
	$(INSTALL) --no-compile $$($(BIN)/python -c '$(BUILD_REQUIREMENTS)')
	find twolc -name '*.so' -delete
	$(INSTALL) --no-compile --no-build-isolation --editable .
	$(BIN)/python -m compileall -q -j 0 -x '$(SELDOM_IMPORTED)' .venv/lib
	touch $@ .venv/kernel

.venv/kernel: $(KERNEL) | .venv/installed
	@test -z "$$(find $(KERNEL) -newer $@)" || $(BIN)/python setup.py --quiet build_ext --inplace
	@touch $@

# twolc itself is installed by now, so pip only adds the extra and does not build the kernel again.
.venv/tools: .venv/installed
	$(INSTALL) 'twolc[dev]'
	touch $@

run: setup
	mkdir -p build
	$(BIN)/twolc compile $(THESIS)/rules.twol -o build/finnish-1983.tables
	$(BIN)/twolc analyze -r build/finnish-1983.tables -l $(THESIS)/lexicon.lex \
		katolla risteissä hakatuimmissa kalakatoksessammekin
	$(BIN)/twolc generate -r build/finnish-1983.tables 'katTo$$+llA' 'talo&+ien' 'sa:+i):'

# A test fails when these are stale.
compiled: setup
	$(BIN)/python -m twolc.notation.parse_tables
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

# One manylinux wheel for Python 3.11 and later. It is built from the source package, which is
# left in build/wheel.
wheel: | $(BIN)/pip
	$(INSTALL) abi3audit auditwheel build patchelf
	rm -rf build/wheel dist/*.whl
	TWOLC_ABI3=1 $(BIN)/python -m build --quiet --outdir build/wheel
	$(BIN)/auditwheel repair --strip --wheel-dir dist build/wheel/*.whl
	$(BIN)/abi3audit --strict --summary dist/*.whl

test: tools
	$(BIN)/pytest --numprocesses auto

# Each of these three installs twolc in an environment of its own. Its script says how.
test-interpreted:
	PYTHON=$(PYTHON) bash .ci/interpreted

test-lowest: wheel
	bash .ci/lowest

test-install: wheel
	PYTHON=$(PYTHON) bash .ci/install

# Fuzzes the readers, on a kernel that is built with AddressSanitizer.
FUZZ_SECONDS ?= 300
fuzz: tools
	$(INSTALL) atheris
	rm -rf build/sanitized && mkdir -p build/fuzz
	CFLAGS='-O1 -fsanitize=address -static-libasan' \
		$(BIN)/python -m build --no-isolation --outdir build/sanitized >/dev/null
	$(BIN)/python -m zipfile --extract build/sanitized/*.whl build/sanitized
	LD_PRELOAD=$$($(BIN)/python -c 'import atheris; print(atheris.path())')/asan_with_fuzzer.so \
		ASAN_OPTIONS=detect_leaks=0:detect_odr_violation=0:malloc_context_size=0 \
		PYTHONMALLOC=malloc PYTHONPATH=build/sanitized \
		$(BIN)/python tests/fuzz.py -max_total_time=$(FUZZ_SECONDS) -timeout=60 -max_len=2000 \
		-rss_limit_mb=3000 -artifact_prefix=build/fuzz- build/fuzz

lint: tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# docs/performance.md says what these variables name. A part is left out if its own is not given.
REFERENCE_RELEASE := 0dfcca5
BENCH := status=0; run() { echo "== $$*"; $(BIN)/python -m benchmarks."$$@" || status=1; }
EARLIER := build/earlier/.venv/bin/twolc
FIRST_WITH_WORDS := $(dir $(firstword $(wildcard $(CORPUS)/*/words.txt)))

$(EARLIER):
	mkdir -p build/earlier
	git archive $(REFERENCE_RELEASE) | tar --extract --directory build/earlier
	$(MAKE) --directory build/earlier setup

bench: tools $(if $(CORPUS),$(EARLIER) wheel)
	@$(BENCH); run finnish_1983; run limits; run first_run $(REFERENCE_RELEASE); \
	if [ -n "$(CORPUS)" ]; then \
		run compiling "$(CORPUS)" --earlier $(EARLIER); run releases "$(CORPUS)" $(EARLIER); \
		run check "$(CORPUS)"; run explain "$(CORPUS)"; \
		rm -rf build/hfstol; run analysers --keep build/hfstol "$(CORPUS)" $(REVERSED); \
		run formats build/hfstol/*.hfstol; \
		run limited_api --instructions $(if $(TREEBANK),--treebank "$(TREEBANK)") \
			dist/*.whl "$(FIRST_WITH_WORDS)"; \
	else echo "Give CORPUS=FOLDER to compare grammars with HFST."; fi; \
	if [ -n "$(PROJECTS)" ]; then \
		run expressions "$(PROJECTS)"; \
		for name in projects editor check; do run $$name "$(PROJECTS)"/*/; done; \
		$(if $(EXPLAINED),run explain "$(PROJECTS)/$(EXPLAINED)";) \
	else echo "Give PROJECTS=FOLDER to compare whole projects with HFST."; fi; \
	if [ -n "$(TREEBANK)" ]; then \
		run finnish "$(KOTUS)" "$(TREEBANK)"; run guess "$(TREEBANK)"; \
		run tagging "$(KOTUS)" "$(NAMES)" "$(TREEBANK)" $(if $(SPACY),--spacy "$(SPACY)"); \
	else echo "Give KOTUS=FILE, NAMES=FOLDER and TREEBANK=FILE to measure Finnish."; fi; \
	exit $$status

# Breaks real grammars and projects by one edit at a time, and sees whether explain and diff tell.
trials: tools
	@test -n "$(CORPUS)" -a -n "$(PROJECTS)" || { echo "Give CORPUS and PROJECTS."; exit 2; }
	@$(BENCH); run breakages "$(CORPUS)"; run project_breakages "$(PROJECTS)"; \
	run changes "$(PROJECTS)"/*/; exit $$status

clean:
	rm -rf .venv build dist *.egg-info $$(find twolc -name '*.so')
