# Every tests/test_*.c is a cmocka program, and every tests/test_*.sh a script; both speak TAP.

TEST_PACKAGES += libcmocka-dev
TEST_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/test_*.c))
TEST_SCRIPTS ?= $(wildcard tests/test_*.sh)
TESTS ?= $(TEST_SCRIPTS) $(TEST_PROGRAMS)
TEST_LIBS = -lcmocka -lmpfr -lgmp $(TOOL_LIBS) -lm

$(call objects,$(wildcard tests/*.c tests/*/*.c)): OBJECT_FLAGS = -Itests -Igen
$(BUILD)/tests/libsupport.a: $(call objects,$(wildcard tests/support/*.c))

$(BUILD)/tests/test_%: $(BUILD)/obj/tests/test_%.o $(BUILD)/tests/libsupport.a \
                       $(BUILD)/libtools.a $(TEST_LIB)
	$(call say,LINK) $(LINK) $^ $(TEST_LIBS) $(LDLIBS) -o $@

RUN_TESTS = BUILD='$(BUILD)' CC='$(CC)' TEST_ORDER='$(TEST_ORDER)' \
            STAGGER='$(abspath $(BUILD))/tests/stagger' STAGGER_GEN='$(abspath $(BUILD))/stagger-gen' \
            tests/run.sh $(BUILD)/tests/logs

.PHONY: test
test: $(TESTS) $(BUILD)/stagger-gen $(BUILD)/tests/stagger ## build and run the tests
	@$(RUN_TESTS) $(TESTS)

.PHONY: test-figures
test-figures: $(BUILD)/tests/stagger ## the rows of the error tables that are too slow for `test`
	@$(RUN_TESTS) tests/large_figures.sh
