# Static checks, and the targets that only .ci/run uses.

LINT_PACKAGES += clang-format clang-tidy libomp-dev shellcheck python3-venv
CI_PACKAGES += clang
LINT := $(BUILD)/lint
VENV := $(BUILD)/venv

sources = $(sort $(shell find gen templates src tests bench docs examples .ci -type f \
                              \( $(patsubst %,-name '%' -o,$(1)) -false \) 2>/dev/null))
C_FILES := $(call sources,*.c *.h *.cpp)
SHELL_FILES := .ci/run $(call sources,*.sh)
PYTHON_FILES := $(call sources,*.py)

$(VENV)/tools.stamp: .ci/requirements.txt
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check -r $<
	@touch $@

# A folder whose files need more adds it like this:
#     $(call tidy_stamps,examples/%): TIDY_FLAGS += -I$(BUILD)/examples
#     $(call tidy_stamps,examples/%): $(BUILD)/examples/emitted.h
# The .mk files that are read before this one spell the stamps out, as $(BUILD)/lint/FILE.tidy.
tidy_stamps = $(patsubst %,$(LINT)/%.tidy,$(filter $(1),$(filter %.c,$(C_FILES))))
TIDY_FLAGS = $(LANGUAGE) $(WARNINGS) $(INCLUDES) -Igen -Itests $(FEATURES) $(CPPFLAGS)

# clang-tidy reports the compiler's warnings as errors too. The analyser's default budget of paths
# would take a fifth of CI's time.
$(LINT)/%.tidy: % $(filter %.h,$(C_FILES)) .clang-tidy
	@mkdir -p $(@D)
	$(call say,TIDY) clang-tidy --quiet $< -- -fno-caret-diagnostics \
	    -Xclang -analyzer-config -Xclang max-nodes=40000 $(TIDY_FLAGS)
	@touch $@

$(LINT)/format: $(C_FILES) .clang-format
	@mkdir -p $(@D)
	$(call say,LINT) clang-format --dry-run --Werror $(C_FILES)
	@touch $@

$(LINT)/shell: $(SHELL_FILES)
	@mkdir -p $(@D)
	$(call say,LINT) shellcheck --external-sources $(SHELL_FILES)
	@touch $@

$(LINT)/includes: $(C_FILES) .ci/includes.sh
	@mkdir -p $(@D)
	$(call say,LINT) .ci/includes.sh
	@touch $@

# Scripts import their neighbours, so each folder is a program of its own to mypy.
TYPED_FOLDERS = $(sort $(dir $(filter-out tests/% .ci/%,$(PYTHON_FILES))))
RUFF_FLAGS := --quiet --no-cache --config .ci/ruff.toml

$(LINT)/python: $(PYTHON_FILES) .ci/ruff.toml .ci/mypy.ini $(VENV)/tools.stamp
	@mkdir -p $(@D)
	$(call say,LINT) $(VENV)/bin/ruff check $(RUFF_FLAGS) $(PYTHON_FILES)
	@$(VENV)/bin/ruff format --diff $(RUFF_FLAGS) $(PYTHON_FILES)
	@for folder in $(TYPED_FOLDERS); do \
	    $(VENV)/bin/mypy --config-file .ci/mypy.ini --cache-dir $(LINT)/mypy --no-error-summary \
	        $$folder*.py || exit; \
	done
	@touch $@

.PHONY: lint ci-deps test-extra
lint: ## clang-format, clang-tidy, compiler warnings, include circles, shellcheck, ruff and mypy
lint: $(LINT)/python $(LINT)/format $(LINT)/shell $(LINT)/includes $(call tidy_stamps,%)

ci-deps:
	@src/cli/packages.sh install $(sort $(LINT_PACKAGES) $(CI_PACKAGES))

EXTRA_REQUIREMENTS := $(wildcard .ci/extra/*.txt)
$(VENV)/extra.stamp: $(VENV)/tools.stamp $(EXTRA_REQUIREMENTS)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check \
	    $(addprefix -r ,.ci/requirements.txt $(EXTRA_REQUIREMENTS))
	@touch $@

# Tests that need more than `make deps` installs, or take long.
EXTRA_TESTS ?= $(wildcard .ci/extra/*.sh)
test-extra: all $(BUILD)/tests/stagger $(VENV)/extra.stamp
	@PYTHON='$(abspath $(VENV))/bin/python' $(RUN_TESTS) $(EXTRA_TESTS)
