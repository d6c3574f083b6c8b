.PHONY: bench-proofs

bench-proofs: all $(BENCH_READY) ## what proofs cost to write and to check, and their sizes; BENCH=FLAGS
	$(BENCH_PYTHON) tests/bench/proofs.py $(if $(CORPUS),--corpus $(CORPUS)) $(BENCH_FLAGS)
