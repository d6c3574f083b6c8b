# Tests and lint.

VENV ?= build/venv
PYTHON ?= python3
# The tests run in the checking build: core/base/checking.h.
CHECKING := CPPFLAGS=-DLOWDIST_CHECKING
SANITIZED := BUILD=$(BUILD)/asan $(CHECKING) \
  CFLAGS='-O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all'
RACE_CHECKED := BUILD=$(BUILD)/tsan $(CHECKING) CFLAGS='-O1 -g -fsanitize=thread'

# Each tests/unit/NAME_test.c is a program. Those named *threads* also run under ThreadSanitizer.
SUITES ?= $(patsubst tests/unit/%_test.c,%,$(wildcard tests/unit/*_test.c))
TEST_SUPPORT := $(filter-out %_main.c,$(call sources,tests/unit/support tests/soundness))
C_FILES := $(sort $(shell find core api server tools tests examples -name '*.[ch]'))
TIDY ?= $(filter %.c,$(C_FILES))

.PHONY: test test-unit test-threads test-http run-suites format
.PHONY: lint lint-structure lint-c lint-python lint-web

test: ## install what is missing and run every test
	@deploy/packages.sh build test
	@$(MAKE) -s $(PARALLEL) test-unit
	@$(MAKE) -s $(PARALLEL) test-threads
	@$(MAKE) -s $(PARALLEL) test-http

test-unit: ## the Check suites under ASan and UBSan; SUITES=NAME picks some
	@$(MAKE) --no-print-directory $(SANITIZED) run-suites

test-threads: ## the threaded suites under ThreadSanitizer
	@$(MAKE) --no-print-directory $(RACE_CHECKED) run-suites \
	  SUITES='$(foreach suite,$(SUITES),$(if $(findstring threads,$(suite)),$(suite)))'

test-http: all $(VENV)/test.ready ## pytest against the real binary; PYTEST=ARGS picks some
	LOWDIST=$(abspath $(BUILD)/lowdist) $(VENV)/bin/pytest -c tests/pytest.ini $(or $(PYTEST),tests/http)

run-suites: $(SUITES:%=run-suite-%)

run-suite-%: $(BUILD)/tests/%_test
	@$<

$(BUILD)/tests/parts.a: $(call objects,$(CORE) $(API) $(filter-out server/main.c,$(SERVER)) $(TEST_SUPPORT))
	@mkdir -p $(@D)
	rm -f $@
	$(AR) qcsT $@ $^

$(BUILD)/tests/%_test: $(BUILD)/obj/tests/unit/%_test.o $(BUILD)/tests/parts.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(shell $(PKG_CONFIG) --libs check) $(LINK_LIBRARIES) -o $@

$(BUILD)/tests/found_host_test: override LDFLAGS += -Wl,--wrap=host_kind_of,--wrap=host_descriptor_of

$(VENV)/%.ready: tests/requirements-%.txt
	test -x $(VENV)/bin/pip || $(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check -r $<
	touch $@

lint: ## install what is missing and run the formatters, linters and type checkers
	@deploy/packages.sh build test lint
	@$(MAKE) -s $(PARALLEL) lint-structure lint-c lint-python lint-web

lint-c: $(TIDY:%.c=$(BUILD)/lint/%.tidy) ## clang-format, and clang-tidy on all or on TIDY=FILES
	clang-format --dry-run -Werror $(C_FILES)

lint-structure: ## the direction of includes, and the other rules of tests/lint/structure.py
	$(PYTHON) -B -m unittest discover --quiet -s tests/lint
	$(PYTHON) tests/lint/structure.py $(C_FILES)

$(BUILD)/lint/%.tidy: %.c .clang-tidy
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) -Werror -O2 -MMD -MP -MT $@ -MF $(@:.tidy=.d) -S $< -o /dev/null
	clang-tidy --quiet $< -- $(LANGUAGE) 2>$@.log || { cat $@.log; exit 1; }
	touch $@

lint-python: $(VENV)/lint.ready
	$(VENV)/bin/ruff check --no-cache .
	$(VENV)/bin/ruff format --no-cache --check .

format: $(VENV)/lint.ready ## rewrite the C and Python files in the project's style
	clang-format -i $(C_FILES)
	$(VENV)/bin/ruff format --no-cache .

-include $(shell find $(BUILD)/lint -name '*.d' 2>/dev/null)
