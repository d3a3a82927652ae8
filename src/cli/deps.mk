# System packages: installing them, and stopping a build that lacks one. Included after every file
# that adds to the lists.

WANTED_PACKAGES = $(sort $(BUILD_PACKAGES) $(TEST_PACKAGES) \
                         $(if $(filter lint,$(DEPS_GOALS)),$(LINT_PACKAGES)) \
                         $(if $(filter bench% paper,$(DEPS_GOALS)),$(BENCH_PACKAGES)))

# PACKAGE:PROGRAM or PACKAGE:HEADER.h. These are looked for rather than asked of dpkg, so that a
# copy from anywhere else will do.
ifeq ($(MAKECMDGOALS),core)
REQUIRED := $(filter %:mpi.h,$(REQUIRED))
else
REQUIRED += libfftw3-dev:fftw3.h
endif
REQUIRED += m4:m4 libgmp-dev:gmp.h libmpfr-dev:mpfr.h
REQUIRED += $(if $(filter test,$(MAKECMDGOALS)),libcmocka-dev:cmocka.h jq:jq)

.PHONY: deps required-packages
deps: ## install missing Debian packages, before any other goals: make deps test
	@src/cli/packages.sh install $(WANTED_PACKAGES)

required-packages:
	@CC='$(CC)' CPPFLAGS='$(subst ','\'',$(FEATURES) $(CPPFLAGS) $(CFLAGS))' \
	    src/cli/packages.sh require $(REQUIRED)

$(BUILD)/flags.stamp: | required-packages
