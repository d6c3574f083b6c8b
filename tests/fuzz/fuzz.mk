# Fuzzing of the readers with libFuzzer. It needs clang, and is no part of CI.

FUZZ_SECONDS ?= 120
# Each format has a sample that bears its name.
FUZZ_READERS ?= auto archive request $(basename $(notdir $(wildcard tests/http/samples/*)))
FUZZ := $(BUILD)/fuzz
FUZZ_FLAGS := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
FUZZED := tests/fuzz/read_fuzzer.c tests/unit/support/read_promises.c tests/unit/support/packing.c \
  $(call sources,api/base api/formats)

.PHONY: fuzz fuzzer

fuzz: ## fuzz each reader for FUZZ_SECONDS; FUZZ_READERS='dot gml' picks some
	@deploy/packages.sh build test fuzz
	@$(MAKE) -s $(PARALLEL) $(FUZZ_READERS:%=fuzz-%)

fuzzer: $(BUILD)/liblowdist.a
	@$(MAKE) --no-print-directory CC=clang BUILD=$(FUZZ) CFLAGS='$(FUZZ_FLAGS)' PLAIN_CORE=$< \
	  $(FUZZ)/read_fuzzer

$(BUILD)/read_fuzzer: $(call objects,$(FUZZED))
	$(CC) $(CFLAGS) -fsanitize=fuzzer $^ $(PLAIN_CORE) $(LINK_LIBRARIES) -o $@

# The readers' unit tests write their inputs out as seeds.
$(FUZZ)/seeds.ready: $(wildcard tests/unit/read_*_test.c)
	mkdir -p $(FUZZ)/seeds
	READING_SEEDS=$(FUZZ)/seeds $(MAKE) test-unit SUITES='$(^:tests/unit/%_test.c=%)'
	touch $@

# An xz dictionary of up to 4 GB is allocated but not touched, so only resident memory is limited.
# What is found lands in $(FUZZ)/READER-crash-*, and the log in $(FUZZ)/READER.log.
fuzz-%: fuzzer $(FUZZ)/seeds.ready
	@mkdir -p $(FUZZ)/corpus/$*
	@FUZZ_READER=$* $(FUZZ)/read_fuzzer -max_total_time=$(FUZZ_SECONDS) -max_len=1024 -timeout=10 \
	  -malloc_limit_mb=8192 \
	  -artifact_prefix=$(FUZZ)/$*- $(FUZZ)/corpus/$* $(FUZZ)/seeds tests/http/samples \
	  2>$(FUZZ)/$*.log || { tail -n 60 $(FUZZ)/$*.log; exit 1; }
	@echo "$*: $$(tail -n 1 $(FUZZ)/$*.log)"

# The checker of proofs. The oracles judge what it accepts, and need no coverage.
.PHONY: fuzz-proofs
PROOF_FUZZED := tests/fuzz/proof_fuzzer.c $(filter core/proof/check/%,$(CORE))
PROOF_ORACLES := $(wildcard tests/soundness/[mos]*_oracle.c) tests/soundness/tree_oracle.c \
  tests/unit/support/all_distances.c

$(BUILD)/proof_fuzzer: $(call objects,$(PROOF_FUZZED))
	$(CC) $(CFLAGS) -fsanitize=fuzzer $^ $(PLAIN_CORE) -pthread -lm -o $@

$(FUZZ)/proof-seeds.ready: tests/unit/proof_mutation_test.c $(PROOF_FUZZED)
	mkdir -p $(FUZZ)/proof-seeds
	PROOF_SEEDS=$(FUZZ)/proof-seeds $(MAKE) test-unit SUITES=proof_mutation
	touch $@

fuzz-proofs: $(call objects,$(PROOF_ORACLES)) $(BUILD)/liblowdist.a | $(FUZZ)/proof-seeds.ready ## fuzz the checker of proofs for FUZZ_SECONDS
	@deploy/packages.sh build test fuzz
	@$(MAKE) --no-print-directory CC=clang BUILD=$(FUZZ) CFLAGS='$(FUZZ_FLAGS)' PLAIN_CORE='$^' \
	  $(FUZZ)/proof_fuzzer
	@mkdir -p $(FUZZ)/corpus/proofs
	@$(FUZZ)/proof_fuzzer -max_total_time=$(FUZZ_SECONDS) -max_len=5000 -timeout=10 \
	  -dict=tests/fuzz/proof.dict -artifact_prefix=$(FUZZ)/proofs- $(FUZZ)/corpus/proofs \
	  $(FUZZ)/proof-seeds 2>$(FUZZ)/proofs.log || { tail -n 60 $(FUZZ)/proofs.log; exit 1; }
	@echo "proofs: $$(tail -n 1 $(FUZZ)/proofs.log)"
