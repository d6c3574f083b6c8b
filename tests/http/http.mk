# What the tests of the service need beside the product, and their long runs.

.PHONY: test-chaos test-http-sanitized

# The product with faults.c put between it and the solver, so that the product needs no back door.
$(BUILD)/tests/lowdist-faulty: $(call objects,tests/http/faults.c $(SERVER) $(API)) $(BUILD)/liblowdist.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -Wl,--wrap=lowdist_solve,--wrap=request_submit \
	  -Wl,--wrap=cgroup_read $^ $(LINK_LIBRARIES) -o $@

test-http: $(BUILD)/tests/lowdist-faulty

test-chaos: ## 100 SIGKILLs, frozen workers and database restarts under load, on both stores
	@deploy/packages.sh build test
	@CHAOS_KILLS=100 $(MAKE) -s $(PARALLEL) test-http PYTEST='-s tests/http/test_chaos.py'

SERVICE_TESTS := $(patsubst %,tests/http/test_%.py,jobs protocol heads access guards cluster store \
  pipelines queue callbacks)

test-http-sanitized: ## the service's tests against a server under ASan and UBSan, then ThreadSanitizer
	@$(MAKE) -s $(PARALLEL) $(SANITIZED) test-http PYTEST='$(or $(PYTEST),$(SERVICE_TESTS))'
	@$(MAKE) -s $(PARALLEL) $(RACE_CHECKED) test-http PYTEST='$(or $(PYTEST),$(SERVICE_TESTS))'
