# `make help` lists the targets. Each folder's rules are in the .mk file inside it.

# With `deps` among several goals, a fresh make takes on the others, to see what was installed.
AFTER_DEPS := $(if $(filter deps,$(MAKECMDGOALS)),$(filter-out deps,$(MAKECMDGOALS)))
ifneq ($(AFTER_DEPS),)
.PHONY: $(MAKECMDGOALS) in-turn
$(sort $(MAKECMDGOALS)): in-turn ; @:
in-turn:
	@$(MAKE) --no-print-directory deps DEPS_GOALS='$(AFTER_DEPS)'
	@$(MAKE) --no-print-directory $(AFTER_DEPS)
else

include src/make/environment.mk

ORDER ?= 2 4 6 8
BUILD ?= build
GENERATED ?= generated
CFLAGS ?= -O2
ARCH ?= $(if $(filter x86_64-% i686-%,$(shell $(CC) -dumpmachine)),-march=native,-mcpu=native)

$(foreach name,BUILD GENERATED,$(if $(call not_one_word,$($(name))), \
    $(error $(name) takes one folder, with no spaces in its path, not "$($(name))")))
ifneq ($(filter-out clean help deps uninstall,$(or $(MAKECMDGOALS),all)),)
CLAIM_BUILD := src/make/folders.sh claim '$(BUILD)' $(MAKECMDGOALS:%='%')
$(if $(findstring n,$(firstword -$(MAKEFLAGS))),,$(shell $(CLAIM_BUILD)))
endif

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
            -Wmissing-prototypes -Wwrite-strings -Wformat=2 -Wvla $(if $(WERROR),-Werror)
# Fused multiply-adds are written out, so that no compiler's choice can change a result's bits.
LANGUAGE := -std=c11 -D_DEFAULT_SOURCE -D_XOPEN_SOURCE=700 -ffp-contract=off -fno-math-errno -fopenmp
INCLUDES := -Isrc -Itemplates
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(INCLUDES) $(FEATURES) $(ARCH) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) -fopenmp $(CFLAGS) $(LDFLAGS)

# Folders add to these: -D and -I flags that every file sees, and Debian packages for `deps`.
FEATURES :=
BUILD_PACKAGES := gcc libc6-dev make m4 pkg-config $(if $(filter clang,$(CC)),clang libomp-dev)
TEST_PACKAGES :=
LINT_PACKAGES :=
BENCH_PACKAGES :=
# The layers between library and command add their objects and libraries to these.
TOOL_OBJECTS :=
TOOL_LIBS :=

.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:
.PHONY: all core clean help FORCE

all: ## the generator, the command and the libraries; ORDER="4 12" chooses the orders
core: ## only the generator and the libraries, which need few packages
core: $(BUILD)/stagger-gen $(BUILD)/libstagger.a $(BUILD)/libstagger.so

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

# $(call stamp,TEXT) is a recipe that touches its target only when TEXT has changed.
stamp = @mkdir -p $(@D); text='$(subst ','\'',$(1))'; \
        [ "$$text" = "$$(cat $@ 2>/dev/null)" ] || printf '%s\n' "$$text" >$@

# Prints a short line in place of a long command, unless V=1.
say = $(if $(V),,@printf '  %-5s %s\n' '$(1)' '$@';)

-include gen/gen.mk
include src/lib/lib.mk
-include src/reference/reference.mk src/io/io.mk src/assembled/assembled.mk src/cli/cli.mk
-include tests/tests.mk bench/bench.mk src/make/install.mk .ci/checks.mk
include src/cli/deps.mk

$(BUILD)/libtools.a: $(TOOL_OBJECTS)

$(BUILD)/flags.stamp: FORCE
	$(call stamp,$(COMPILE) $(LINK) $(LDLIBS))

$(BUILD)/obj/%.o: %.c $(BUILD)/flags.stamp
	@mkdir -p $(@D)
	$(call say,CC) $(COMPILE) $(OBJECT_FLAGS) -MMD -MP -c $< -o $@

# In `make clean all`, the folder is taken again for the goals that follow.
clean: ## remove what make made, and nothing else
	@src/make/folders.sh clean '$(BUILD)' '$(GENERATED)'
	@$(if $(filter clean,$(lastword $(MAKECMDGOALS))),,$(CLAIM_BUILD))

help: ## this list
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1|\2/p' $(filter-out %.d,$(MAKEFILE_LIST)) | \
	    awk -F'|' '{ printf "  make %-12s %s\n", $$1, $$2 }'

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
endif
