# Time to solution against release 1.0.0, which is built from the repository's history with the
# same compiler and flags. BASELINE=PATH names a command that is already built.

BASELINE_COMMIT := 7ad054e
BASELINE_TREE := $(BENCH)/baseline
BASELINE ?= $(BASELINE_TREE)/build/stagger

$(BASELINE_TREE)/Makefile:
	@git cat-file -e $(BASELINE_COMMIT) || { echo 'This benchmark needs a full clone, or BASELINE=PATH.' >&2; exit 1; }
	@mkdir -p $(@D)
	git archive $(BASELINE_COMMIT) | tar -x -C $(@D)

$(BASELINE_TREE)/build/stagger: $(BASELINE_TREE)/Makefile FORCE
	@$(MAKE) --no-print-directory -C $(BASELINE_TREE) BUILD=build GENERATED=generated NETCDF=0 \
	    CC='$(CC)' ARCH='$(ARCH)' ORDER='$(filter 6 8,$(ORDER))' build/stagger

.PHONY: bench-solution bench-release
bench-release: ## rates and steps against those of release 1.0.0; CASES=REGEX to narrow
bench-release: $(BUILD)/stagger $(BASELINE)
	@$(BENCH_ENV) CASES='$(CASES)' bench/release.sh $(BENCH) $^

bench-solution: ## default runs against those of release 1.0.0; CASES=REGEX to narrow
bench-solution: $(BUILD)/stagger $(BASELINE)
	@$(BENCH_ENV) CASES='$(CASES)' bench/solution.sh $(BENCH) $^
