# MPI=1 builds the library and the command on MPI (docs/mpi.md). Its flags come from pkg-config's
# MPI_PACKAGE, unless CC is an MPI wrapper, which needs none.

ifneq ($(filter-out 0 1,$(MPI)),)
$(error MPI takes 0 or 1, not "$(MPI)"; MPI_PACKAGE=mpich chooses another implementation)
endif

MPI_PACKAGE ?= $(if $(filter mpi%,$(notdir $(firstword $(CC)))),,mpi-c)
MPI_DEBIAN := $(if $(filter mpich,$(MPI_PACKAGE)),libmpich-dev mpich,libopenmpi-dev openmpi-bin)
mpi_flags = $(if $(MPI_PACKAGE),$(shell pkg-config --$(1) $(MPI_PACKAGE) 2>/dev/null))
MPIRUN ?= mpirun$(if $(filter mpich,$(MPI_PACKAGE)),$(if $(wildcard /usr/bin/mpirun.mpich),.mpich))
MPI_CFLAGS = $(patsubst -I%,-isystem %,$(filter -I% -D%,$(call mpi_flags,cflags)))
LINT_PACKAGES += $(firstword $(MPI_DEBIAN))
CI_PACKAGES += $(MPI_DEBIAN)

COMM := $(if $(filter 1,$(MPI)),mpi,serial)
UNUSED_COMM := src/lib/comm/alone.c src/lib/comm/$(filter-out $(COMM),mpi serial).c

ifeq ($(COMM),mpi)
BUILD_PACKAGES += $(MPI_DEBIAN)
REQUIRED += $(firstword $(MPI_DEBIAN)):mpi.h
MPI_LIBS := $(filter -L% -l% -Wl% -pthread,$(call mpi_flags,libs))
override LDLIBS += $(MPI_LIBS)
required-packages: FEATURES += $(MPI_CFLAGS)
endif

# Only these files see MPI, and they have a stamp of their own, so that switching it on or off
# compiles no kernel again.
MPI_SOURCES := $(wildcard src/*/*/mpi.c tests/mpi/*.c)
$(call objects,$(MPI_SOURCES)): private FEATURES += $(MPI_CFLAGS)
$(MPI_SOURCES:%=$(BUILD)/lint/%.tidy): FEATURES += $(MPI_CFLAGS)
$(BUILD)/flags.stamp: MPI_LIBS :=

$(call objects,$(MPI_SOURCES) src/lib/comm/agree.c): $(BUILD)/mpi.stamp
$(BUILD)/libtools.a: $(BUILD)/mpi.stamp
$(BUILD)/mpi.stamp: FORCE
	$(call stamp,$(COMM) $(MPI_LIBS))

# The library's own tests on several ranks, for .ci/extra/mpi.sh. They make allocations fail.
$(BUILD)/tests/mpi-library: $(call objects,tests/mpi/library.c tests/mpi/faults.c) $(TEST_LIB)
	$(call say,LINK) $(LINK) $^ -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=posix_memalign \
	    -lm $(LDLIBS) -o $@

$(BUILD)/tests/mpi-walls: $(call objects,tests/mpi/walls.c) $(TEST_LIB)
	$(call say,LINK) $(LINK) $^ -lm $(LDLIBS) -o $@
