# `make` builds build/lowdist and installs nothing. `make help` lists the other targets.

PREFIX ?= /usr/local
BUILD ?= build
CFLAGS ?= -O2 -g
OBJCOPY ?= objcopy
PKG_CONFIG ?= pkg-config
VERSION := $(shell sed -n 's/^\#define LOWDIST_VERSION "\(.*\)"/\1/p' core/lowdist.h)
PARALLEL := --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

LIBRARIES := libmicrohttpd jansson libuv sqlite3 libpq expat libarchive libutf8proc zlib nettle \
  libcurl
BUILD_LIBRARIES := yaml-0.1
WARNINGS := -Wall -Wextra -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Wformat=2
# No fused multiply-add: the heuristics must round alike everywhere for work_limit to repeat.
LANGUAGE := -std=c11 -D_GNU_SOURCE -I. -pthread -ffp-contract=off \
  $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(LIBRARIES) 2>/dev/null))
LINK_LIBRARIES = $(shell $(PKG_CONFIG) --libs $(LIBRARIES)) -pthread -lm

sources = $(sort $(shell find $(1) -name '*.c'))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
CORE := $(filter-out %/main.c,$(call sources,core))
API := $(call sources,api)
SERVER := $(call sources,server)

.PHONY: all run demo install uninstall clean help libraries-present
.SECONDARY:
.DELETE_ON_ERROR:

all: $(BUILD)/lowdist $(BUILD)/liblowdist.a ## build the program and the library

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -fPIC -fno-semantic-interposition -MMD -MP -c $< -o $@

$(call objects,$(API) $(SERVER)): | libraries-present

libraries-present:
	@$(PKG_CONFIG) --exists --print-errors $(LIBRARIES) $(BUILD_LIBRARIES) || \
	  { echo 'Libraries are missing. On Debian: deploy/packages.sh build' >&2; exit 1; }

# One object that exports lowdist_* alone, so that inner names cannot clash with a user's.
$(BUILD)/liblowdist.a: $(call objects,$(CORE))
	$(LD) -r $^ -o $(BUILD)/obj/liblowdist.o
	$(OBJCOPY) --wildcard --keep-global-symbol='lowdist_*' $(BUILD)/obj/liblowdist.o
	$(AR) rcs $@ $(BUILD)/obj/liblowdist.o

$(BUILD)/lowdist: $(call objects,$(SERVER) $(API)) $(BUILD)/liblowdist.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LINK_LIBRARIES) -o $@

run: all ## serve on 127.0.0.1:8080
	$(BUILD)/lowdist serve

demo: ## install what is missing, build, and post an example to a fresh server
	@deploy/packages.sh build demo
	@$(MAKE) -s $(PARALLEL) all
	@examples/demo.sh $(BUILD)/lowdist

install: all ## install under DESTDIR and PREFIX
	install -D -m 755 $(BUILD)/lowdist $(DESTDIR)$(PREFIX)/bin/lowdist
	install -D -m 644 $(BUILD)/liblowdist.a $(DESTDIR)$(PREFIX)/lib/liblowdist.a
	install -D -m 644 core/lowdist.h $(DESTDIR)$(PREFIX)/include/lowdist.h
	install -d $(DESTDIR)$(PREFIX)/lib/pkgconfig
	sed 's|@PREFIX@|$(PREFIX)|; s|@VERSION@|$(VERSION)|' core/lowdist.pc.in \
	  > $(DESTDIR)$(PREFIX)/lib/pkgconfig/lowdist.pc

uninstall: ## remove what install put there
	rm -f $(addprefix $(DESTDIR)$(PREFIX)/,bin/lowdist lib/liblowdist.a include/lowdist.h \
	  lib/pkgconfig/lowdist.pc)

clean: ## remove everything that was built
	rm -rf $(BUILD)

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1\t\2/p' $(MAKEFILE_LIST) | expand -t 16

include $(wildcard api/*.mk deploy/*.mk tests/*.mk tests/*/*.mk)
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
