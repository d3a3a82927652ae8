# The generator. It holds the templates, so that it needs no file of this checkout to run.

BUILD_PACKAGES += libgmp-dev libmpfr-dev
# Emitted curvilinear kernels carry these files' text, in this order.
CARRIED := $(addprefix src/lib/,sum.h block.h factors.h mesh.h geometry.h mapping.h sum.c \
                                comm/alone.c block.c block_stencils.c mapping_stencils.c \
                                mapping.c frames.c balance.c flux.c geometry.c)
EMBEDDED := $(sort $(wildcard templates/*.* templates/*/*.*)) $(CARRIED)
GEN_OBJECTS := $(call objects,$(wildcard gen/*.c gen/*/*.c) $(BUILD)/embedded.c)

$(GEN_OBJECTS): OBJECT_FLAGS = -Igen

$(BUILD)/embedded.stamp: FORCE
	$(call stamp,$(EMBEDDED))

$(BUILD)/embedded.c: gen/emit/embed.sh $(EMBEDDED) $(BUILD)/embedded.stamp
	$(call say,EMBED) sh gen/emit/embed.sh $(EMBEDDED) >$@.tmp && mv $@.tmp $@

$(BUILD)/stagger-gen: $(GEN_OBJECTS)
	$(call say,LINK) $(CC) $(CFLAGS) $(LDFLAGS) $^ -lmpfr -lgmp -lm $(LDLIBS) -o $@

all: $(BUILD)/stagger-gen

# No command prints the weights for places between cells, so their test calls the generator's code.
$(BUILD)/tests/test_band_interpolation: $(call objects,$(wildcard gen/weights/*.c) gen/support.c gen/text.c)

# The emitted models are tested against cases that the library works out.
$(BUILD)/tests/model_case: $(BUILD)/obj/tests/emitted/model_case.o $(BUILD)/tests/libsupport.a \
                           $(BUILD)/tests/libstagger.a
	$(call say,LINK) $(LINK) $^ -lcmocka -lm $(LDLIBS) -o $@

# Emitted programs are tested against an interpreter.
PROGRAM_CHECKER := check_program interpreter layout plain_array points print_sample sample trial values
$(BUILD)/tests/check_program: $(call objects,$(PROGRAM_CHECKER:%=tests/programs/%.c) \
                                  tests/emitted/fenced.c $(wildcard gen/weights/*.c) gen/support.c gen/text.c)
	@mkdir -p $(@D)
	$(call say,LINK) $(LINK) $^ -lmpfr -lgmp -ldl -lm $(LDLIBS) -o $@

test test-extra: $(BUILD)/tests/model_case $(BUILD)/tests/check_program

# For .ci/extra/emitted.sh.
CI_PACKAGES += clang clang-format libomp-dev g++ gfortran qemu-user \
               $(if $(filter aarch64,$(shell uname -m)),,gcc-aarch64-linux-gnu libc6-dev-arm64-cross)

# For linting, the checkers of emitted files need headers like those that they are built with.
LINTED := $(BUILD)/lint/samples
# Each of these has a program tests/programs/NAME.stg, and a checker check_NAME.c.
CHECKED_IN_1D := functions words
CHECKED_IN_2D := guards shallow_shot two_orders
$(LINTED)/my.h: $(BUILD)/stagger-gen $(BUILD)/tests/check_program $(wildcard tests/programs/*.stg)
	@$< kernel --op derivative --staggered --order 2 --dim 1 --prefix d --out $(@D)
	@$< kernel --op interpolate --order 2 --dim 1 --prefix i --out $(@D)
	@$< kernel --op laplacian --order 2 --dim 1 --type float --prefix l --out $(@D)
	@$< kernel --program tests/programs/special.stg --order 2 --dim 1 --prefix my --out $(@D)/special
	@$< kernel --program tests/programs/heat.stg --order 2 --dim 3 --prefix my --out $(@D)/storage
	@for name in $(CHECKED_IN_1D:%=%:1) $(CHECKED_IN_2D:%=%:2); do \
	    $< kernel --program tests/programs/$${name%:*}.stg --order 2 --dim $${name#*:} \
	        --prefix $${name%:*} --out $(@D) || exit; \
	done
	@$(BUILD)/tests/check_program 76 | $< kernel --program - --order 2 --dim 2 --prefix my --out $(@D) 2>/dev/null

SAMPLE_USERS := $(patsubst %,$(BUILD)/lint/tests/%.c.tidy,emitted/check_walls programs/glue \
                    $(addprefix programs/check_,special stack storage $(CHECKED_IN_1D) $(CHECKED_IN_2D)))
$(SAMPLE_USERS): $(LINTED)/my.h
$(SAMPLE_USERS): private CPPFLAGS += -I$(LINTED)$(if $(findstring special,$@),/special)$(if $(findstring storage,$@),/storage) -DREAL=double
