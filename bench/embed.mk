# The emitted operators against plain loops (docs/generator.md). The emitted files are compiled as
# a user would; the loops by both compilers, at -O3 and at both vector widths.

EMBED_BENCH := $(BUILD)/bench/embed
EMBED_KERNELS := $(foreach op,laplacian div grad,$(foreach dim,1 2 3,$(EMBED_BENCH)/$(op)_$(dim)d.so))
EMBED_WIDTHS = $(if $(filter x86_64,$(shell uname -m)),256 512,native)
EMBED_LOOPS = $(foreach cc,gcc clang,$(EMBED_WIDTHS:%=$(EMBED_BENCH)/loops/$(cc)-%.so))
BENCH_PACKAGES += clang
REQUIRED += $(if $(filter bench bench-embed,$(MAKECMDGOALS)),clang:clang)

$(EMBED_KERNELS): $(EMBED_BENCH)/%d.so: $(BUILD)/stagger-gen
	@$< kernel --op $(word 1,$(subst _, ,$*)) --dim $(word 2,$(subst _, ,$*)) --order 8 \
	    --prefix emitted --out $(basename $@)
	$(call say,CC) $(CC) -std=c99 -O2 $(ARCH) -fopenmp -fPIC -shared $(basename $@)/emitted.c -o $@

$(EMBED_BENCH)/loops/%.so: bench/embed/loops.c bench/embed/loops.h $(BUILD)/flags.stamp
	@mkdir -p $(@D)
	$(call say,CC) $(word 1,$(subst -, ,$*)) -O3 $(ARCH) -ffp-contract=fast -fopenmp-simd -fPIC \
	    $(addprefix -mprefer-vector-width=,$(filter 256 512,$(subst -, ,$*))) -shared $< -o $@

$(EMBED_BENCH)/race: $(call objects,bench/embed/race.c)
	@mkdir -p $(@D)
	$(call say,LINK) $(LINK) $^ -ldl -lm $(LDLIBS) -o $@

.PHONY: bench-embed
bench-embed: ## the emitted Laplacian, div and grad against plain loops
bench-embed: $(EMBED_BENCH)/race $(EMBED_KERNELS) $(EMBED_LOOPS)
	@env -u OMP_WAIT_POLICY $< $(EMBED_BENCH) '$(or $(THREADS),1 2)' $(EMBED_LOOPS) >$(EMBED_BENCH).md
	@cat $(EMBED_BENCH).md
