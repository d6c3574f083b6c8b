# The checking build's tools, and the soak. docs/development.md describes them.

SOAK_CASES ?= 200000
SOAK_SEED ?= 1000000
SOAK_KINDS ?= line cycle host tree dendrogram

.PHONY: checking test-soak

$(BUILD)/soak $(BUILD)/witness: $(BUILD)/%: $(BUILD)/obj/tests/soundness/%_main.o $(BUILD)/tests/parts.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(shell $(PKG_CONFIG) --libs check) $(LINK_LIBRARIES) -o $@

checking: ## build/checking/witness and soak: the solvers with every assertion on
	@$(MAKE) -s $(PARALLEL) BUILD=$(BUILD)/checking $(CHECKING) $(BUILD)/checking/soak $(BUILD)/checking/witness

test-soak: ## SOAK_CASES (200,000) for each kind of host against the oracles, and a twentieth as many larger ones
	@deploy/packages.sh build test
	@$(MAKE) -s checking
	@set -e; for kind in $(SOAK_KINDS); do \
	  $(BUILD)/checking/soak oracle $$kind $(SOAK_CASES) $(SOAK_SEED); \
	  $(BUILD)/checking/soak itself $$kind $$(($(SOAK_CASES) / 20)) $(SOAK_SEED); \
	done

SABOTAGED := memo_add nogoods_add host_symmetry_refute dp_memo_find certificate_bound measure_host
$(BUILD)/tests/sabotage_test: override LDFLAGS += $(SABOTAGED:%=-Wl,--wrap=%)
$(BUILD)/tests/tree_solve_test: override LDFLAGS += -Wl,--wrap=arena_alloc
$(BUILD)/tests/proof_mutation_test: override LDFLAGS += -Wl,--wrap=front_describe,--wrap=memo_add,--wrap=nogoods_add
$(BUILD)/tests/line_learning_test: override LDFLAGS += -Wl,--wrap=trail_reject,--wrap=arena_grow
