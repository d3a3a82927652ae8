# libFuzzer targets for our own parsers. .ci/extra/fuzz.sh runs them briefly.

CI_PACKAGES += libclang-rt-dev
FUZZ := $(BUILD)/fuzz
FUZZ_FLAGS := -O1 -g1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all
FUZZED := $(addprefix src/io/,checkpoint grid_file input lines nodes notes pieces plot3d plot3d_binary \
                              plot3d_layout plot3d_text seams text netcdf/absent) \
          $(addprefix src/cli/,configure inputs options restart values) tests/fuzz/scratch
NOT_FUZZED := $(call objects,$(addprefix src/cli/,components.c console.c load.c memory.c problem.c report.c \
                                                    setting.c))

$(FUZZ)/%.o: %.c
	@mkdir -p $(@D)
	$(call say,CC) clang $(filter-out -fopenmp,$(LANGUAGE)) $(INCLUDES) -Itests $(FEATURES) \
	    $(FUZZ_FLAGS) -MMD -MP -c $< -o $@

# The rest comes from the ordinary build, and so needs that compiler's OpenMP library.
$(FUZZ)/fuzz_%: $(FUZZ)/tests/fuzz/fuzz_%.o $(FUZZED:%=$(FUZZ)/%.o) $(NOT_FUZZED) \
                $(BUILD)/libtools.a $(BUILD)/libstagger.a
	$(call say,LINK) clang $(FUZZ_FLAGS) $^ $(filter-out $(NETCDF_LIBS),$(TOOL_LIBS)) -lm \
	    -fopenmp$(if $(findstring clang,$(CC)),,=libgomp) $(LDLIBS) -o $@

# The generator's stages, up to the text of the kernels.
FUZZED_STAGES := $(patsubst %.c,$(FUZZ)/%.o,$(wildcard $(addprefix gen/,*.c graph/*.c language/*.c \
                     schedule/*.c weights/*.c emit/addressing.c emit/derived.c emit/names.c emit/statements.c)) \
                     tests/fuzz/fuzz_program.c)
$(FUZZED_STAGES): FEATURES += -Igen
$(filter $(FUZZ)/gen/%,$(FUZZED_STAGES)): FEATURES += -Dexit=fuzzed_exit

$(FUZZ)/fuzz_program: $(FUZZED_STAGES)
	$(call say,LINK) clang $(FUZZ_FLAGS) $^ -lmpfr -lgmp -lm -o $@

.PHONY: fuzzers
fuzzers: $(FUZZ)/fuzz_plot3d $(FUZZ)/fuzz_checkpoint $(FUZZ)/fuzz_program
test-extra: fuzzers

-include $(FUZZED:%=$(FUZZ)/%.d) $(FUZZED_STAGES:.o=.d) $(wildcard $(FUZZ)/tests/fuzz/*.d)
