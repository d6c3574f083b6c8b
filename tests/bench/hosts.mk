.PHONY: bench-hosts

bench-hosts: all $(BENCH_READY) ## host graphs against CP-SAT and CaDiCaL; BENCH=FLAGS
	$(BENCH_PYTHON) tests/bench/hosts.py --lowdist $(BUILD)/lowdist $(BENCH)
