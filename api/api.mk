# The files that are compiled into the program, and the web page's lint.

# The specification's other forms, by a tool that runs here. Set BUILD_CC to cross-compile.
BUILD_CC ?= $(CC)
$(BUILD)/spec/write: $(wildcard tools/spec/*) api/base/problem.h | libraries-present
	@mkdir -p $(@D)
	$(BUILD_CC) $(LANGUAGE) $(WARNINGS) $(filter %.c,$^) $(shell $(PKG_CONFIG) --cflags --libs $(BUILD_LIBRARIES)) -o $@

$(BUILD)/spec/openapi.json $(BUILD)/spec/docs.html: openapi.yaml $(BUILD)/spec/write
	$(BUILD)/spec/write $(subst .,,$(suffix $@)) < $< > $@

$(BUILD)/obj/api/assets.o: openapi.yaml $(BUILD)/spec/openapi.json $(BUILD)/spec/docs.html
$(BUILD)/obj/api/assets.o: $(wildcard api/web/* examples/*)
$(BUILD)/obj/api/assets.o: override CFLAGS += -Wa,-I$(BUILD)/spec
# Link-time optimisation cannot see the symbols that the assembler defines there.
$(BUILD)/obj/api/assets.o: override CFLAGS += -fno-lto

# Debian's modules, for a Node.js that is not Debian's own.
lint-web: export NODE_PATH := /usr/share/nodejs
lint-web:
	eslint --format unix --max-warnings 0 api/web
	tsc --project api/web/tsconfig.json
