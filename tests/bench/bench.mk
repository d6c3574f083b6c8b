# The benchmarks. docs/development.md says how to run them, and docs/benchmarks.md has the method.

VENV ?= build/venv
BENCH_PYTHON = $(VENV)/bin/python
BENCH_READY = $(VENV)/bench.ready
BENCH_FLAGS = --lowdist $(BUILD)/lowdist --out $(BUILD)/bench $(BENCH)

.PHONY: bench bench-line bench-scale

bench: ## install what is missing and compare lowdist with its peers; CORPUS=DIR for your graphs
	@deploy/packages.sh build bench
	@$(MAKE) -s $(PARALLEL) all
	@$(MAKE) -s bench-line
	@$(MAKE) -s -j1 --keep-going bench-stretch bench-trees bench-proofs bench-hosts bench-read bench-service BENCH=

bench-line: all $(BENCH_READY) ## the line solver against CP-SAT, CaDiCaL and SciPy; BENCH=FLAGS
	$(BENCH_PYTHON) tests/bench/line.py $(if $(CORPUS),--corpus $(CORPUS)) $(BENCH_FLAGS)

bench-scale: all $(BENCH_READY) ## a million vertices and the reduction, through a server; BENCH=FLAGS
	$(BENCH_PYTHON) tests/bench/scale.py $(BENCH_FLAGS)
