# The benchmarks (docs/benchmarks.md). Their tables and charts go to $(BENCH).

BENCH := $(BUILD)/bench
BENCH_PACKAGES += gnuplot-nox time clang libomp-dev python3-venv
REQUIRED += $(if $(filter bench bench-peers bench-precision,$(MAKECMDGOALS)),gnuplot-nox:gnuplot)
THREADS ?= 1 2

-include bench/solution.mk bench/embed.mk bench/paper/paper.mk bench/mpi.mk bench/walls.mk

# A benchmark must have the machine to itself, whatever -j says.
ifneq ($(filter bench%,$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif

# Settings that suit one OpenMP runtime can cripple the other, and peers bring both into one process.
# LLVM's is told to stop spinning about as soon as GNU's does.
BENCH_ENV = env -u OMP_WAIT_POLICY -u OMP_PROC_BIND -u OMP_PLACES -u OMP_NUM_THREADS KMP_BLOCKTIME=2 \
            LC_ALL=C.UTF-8 CC='$(CC)' ARCH='$(ARCH)' THREADS='$(THREADS)'

MEASURE_OBJECTS := $(call objects,$(wildcard bench/measure/*.c))
$(BENCH)/measure: $(MEASURE_OBJECTS) $(BUILD)/libtools.a $(BUILD)/libstagger.a
$(BUILD)/tests/measure: $(MEASURE_OBJECTS) $(BUILD)/libtools.a $(TEST_LIB)
$(BENCH)/measure $(BUILD)/tests/measure:
	@mkdir -p $(@D)
	$(call say,LINK) $(LINK) $^ $(TOOL_LIBS) -ldl -lm $(LDLIBS) -o $@

test: $(BUILD)/tests/measure

BENCH_PARTS := $(addprefix bench-,machine kernels loops small setup memory avx2 precision)
.PHONY: bench $(BENCH_PARTS) bench-peers bench-docs

bench: ## kernel throughput beside this machine's limits and plain loops, and the other figures
bench: $(BENCH_PARTS) $(if $(wildcard bench/embed.mk),bench-embed) \
       $(if $(wildcard bench/paper/paper.mk),bench-schemes) \
       $(if $(and $(filter 1,$(MPI)),$(wildcard bench/mpi.mk)),bench-mpi)

bench-kernels bench-loops: bench-machine
bench-machine bench-kernels bench-loops bench-small bench-setup: bench-%: $(BENCH)/measure
	@$(BENCH_ENV) bench/run.sh $* $(BENCH) $<

# These two and the peers need more orders than the default build has, so they use the tests'.
bench-memory bench-precision: bench-%: $(BUILD)/tests/stagger
	@$(BENCH_ENV) ORDERS='$(TEST_ORDER)' bench/run.sh $* $(BENCH) $<

bench-avx2:
ifeq ($(shell grep -sqw avx2 /proc/cpuinfo && echo yes),yes)
	@$(MAKE) --no-print-directory BUILD=$(BENCH)/avx2 GENERATED=$(BENCH)/avx2/generated \
	    ARCH=-march=haswell ORDER=8 $(BENCH)/avx2/bench/measure
	@$(BENCH_ENV) ARCH=-march=haswell bench/run.sh avx2 $(BENCH) $(BENCH)/avx2/bench/measure
else
	@echo 'This processor has no AVX2, so that build is not measured.'
endif

$(BENCH)/venv/requirements.txt: bench/peers/requirements.txt
	python3 -m venv $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check --requirement $<
	@cp $< $@

bench-peers: ## the same work in Devito, pystencils and plain loops; CASES=REGEX, PEERS=0 to narrow
bench-peers: $(BUILD)/tests/measure $(BENCH)/venv/requirements.txt \
             $(if $(CASES)$(filter 0,$(PEERS)),,bench-programs bench-peers-solution)
	@$(BENCH_ENV) $(BENCH)/venv/bin/python bench/peers/compare.py $< $(BENCH) \
	    --threads '$(THREADS)' --cases '$(CASES)' $(if $(filter 0,$(PEERS)),--no-peers)

.PHONY: bench-peers-solution
bench-peers-solution: ## time to an error of 1e-6 against those peers, a part of bench-peers
bench-peers-solution: $(BUILD)/tests/measure $(BUILD)/tests/stagger $(BENCH)/venv/requirements.txt
	@$(BENCH_ENV) $(BENCH)/venv/bin/python bench/peers/solution.py $(wordlist 1,2,$^) $(BENCH) \
	    --threads $(THREADS) $(if $(GRIDS),--grids $(GRIDS)) $(if $(TURNS),--turns $(TURNS))

$(BENCH)/numpy/requirements.txt: bench/peers/requirements.txt
	python3 -m venv $(@D)
	$(@D)/bin/pip install --quiet --disable-pip-version-check --constraint $< numpy
	@cp $< $@

# As much of the Python package as programs need, with this build's generator.
$(BENCH)/package/stagger/native/stagger-gen: $(BUILD)/stagger-gen src/stagger.h \
                                             $(wildcard src/python/stagger/*.*)
	@rm -rf $(BENCH)/package && mkdir -p $(@D)
	@cp $(filter src/python/%,$^) $(BENCH)/package/stagger
	@echo '[]' >$(@D)/instructions.json
	@cp src/stagger.h $< $(@D)

PROGRAMS_OPTIONS = --threads '$(THREADS)' --cases '$(CASES)' $(if $(TURNS),--turns $(TURNS))

.PHONY: bench-programs bench-programs-features bench-programs-trace
bench-programs-features: ## what ends, receivers, totals and regions cost; needs no peers; CASES=REGEX
bench-programs-features: $(BUILD)/stagger-gen $(BENCH)/numpy/requirements.txt
	@$(BENCH_ENV) $(BENCH)/numpy/bin/python bench/programs/features.py $< $(BENCH)/programs \
	    $(PROGRAMS_OPTIONS)

bench-programs-trace: ## the time to a 3D trace within 1%, with fitted weights, against Devito
bench-programs-trace: $(BENCH)/package/stagger/native/stagger-gen $(BENCH)/venv/requirements.txt
	@$(BENCH_ENV) CC=gcc OPENBLAS_NUM_THREADS=1 PYTHONPATH=$(BENCH)/package STAGGER_CACHE=$(BENCH)/cache \
	    $(BENCH)/venv/bin/python bench/programs/trace_race.py $(BENCH)/programs $(PROGRAMS_OPTIONS)

bench-programs: ## those two, and the example programs against the peers; a part of bench-peers
bench-programs: $(BUILD)/stagger-gen $(BENCH)/venv/requirements.txt bench-programs-features \
                bench-programs-trace
	@$(BENCH_ENV) $(BENCH)/venv/bin/python bench/programs/race.py $< $(BENCH)/programs \
	    --threads '$(THREADS)' --cases '$(CASES)' --extra '$(or $(EXTRA_CELLS),0)'

$(BUILD)/lint/bench/programs/loops.c.tidy: private CPPFLAGS += -DELASTIC -DREAL=float -DDIM=2 -DN=64 -DROW=80 -DPLANE=0

bench-docs: ## copy the benchmarks' latest figures and charts into docs/
	@bench/publish.sh $(BENCH) docs/performance.md docs/images
