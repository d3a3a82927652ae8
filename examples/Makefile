# Builds the examples against an installed Stagger. `make run` runs them; each checks its result.

STAGGER_GEN ?= stagger-gen
OUT ?= build
PYTHON ?= python3
CFLAGS ?= -O2
CXXFLAGS ?= -O2
FFLAGS ?= -O2
ifeq ($(origin FC),default)
FC := gfortran
endif

# Each kernel's name is its prefix.
KERNELS := fourth eighth channel heat water acoustic elastic maxwell
fourth := --op derivative --order 4 --dim 1
eighth := --op derivative --order 8 --dim 1
channel := --op curl --order 6 --dim 2
heat := --op laplacian --order 8 --dim 2 --fortran
water := --op shallow-water --grid curvilinear --order 4 --dim 2
acoustic := --program programs/acoustic.stg --order 8 --dim 2 --fortran
elastic := --program programs/elastic.stg --order 4 --dim 2
maxwell := --program programs/maxwell.stg --order 4 --dim 3

PROGRAMS := $(addprefix $(OUT)/,two_orders vorticity laplacian own_integrator solver sound drum quake cavity)

.PHONY: all kernels run clean
.SECONDARY:
all: $(PROGRAMS) $(OUT)/eighth.so
kernels: $(KERNELS:%=$(OUT)/%.c)

$(KERNELS:%=$(OUT)/%.c): $(OUT)/%.c: Makefile $(wildcard programs/*.stg)
	$(STAGGER_GEN) kernel $($*) --prefix $* --out $(OUT)

$(OUT)/%.o: $(OUT)/%.c
	$(CC) $(CFLAGS) -fPIC -c $< -o $@

$(OUT)/eighth.so: $(OUT)/eighth.o
	$(CC) $(CFLAGS) -shared $< -o $@

$(OUT)/two_orders: two_orders.c $(OUT)/fourth.o $(OUT)/eighth.o
$(OUT)/own_integrator: own_integrator.c $(OUT)/water.o
$(OUT)/sound: programs/sound.c $(OUT)/acoustic.o
$(OUT)/quake: programs/quake.c $(OUT)/elastic.o
$(OUT)/cavity: programs/cavity.c $(OUT)/maxwell.o
$(addprefix $(OUT)/,two_orders own_integrator sound quake cavity):
	$(CC) $(CFLAGS) -I$(OUT) $^ -lm -o $@

$(OUT)/vorticity: vorticity.cpp $(OUT)/channel.o
	$(CXX) $(CXXFLAGS) -I$(OUT) $^ -o $@

$(OUT)/laplacian: laplacian.f90 $(OUT)/heat.o
	$(FC) $(FFLAGS) -J$(OUT) $(OUT)/heat_mod.f90 $^ -o $@

$(OUT)/drum: programs/drum.f90 $(OUT)/acoustic.o
	$(FC) $(FFLAGS) -J$(OUT) $(OUT)/acoustic_mod.f90 $^ -o $@

$(OUT)/solver: solver.c
	@mkdir -p $(OUT)
	$(CC) $(CFLAGS) $< $(shell pkg-config --cflags --libs stagger) -lm -o $@

run: all
	for program in $(PROGRAMS); do $$program || exit; done
	$(PYTHON) derivative.py $(OUT)/eighth.so

clean:
	rm -rf $(OUT)
