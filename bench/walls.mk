# What walls cost (docs/method.md). `make bench` includes it.

$(BUILD)/bench/walls: $(call objects,bench/walls.c) $(BUILD)/libtools.a $(BUILD)/libstagger.a
	@mkdir -p $(@D)
	$(call say,LINK) $(LINK) $^ -lm $(LDLIBS) -o $@

.PHONY: bench-walls
bench: bench-walls
bench-walls: $(BUILD)/bench/walls
	@$(BENCH_ENV) $< $(THREADS) | tee $(BENCH)/walls.md
