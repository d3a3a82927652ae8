# Installing and packing (docs/install.md).

prefix ?= $(or $(PREFIX),/usr/local)
exec_prefix ?= $(prefix)
bindir ?= $(exec_prefix)/bin
libdir ?= $(exec_prefix)/lib
includedir ?= $(prefix)/include
datarootdir ?= $(prefix)/share
mandir ?= $(datarootdir)/man
docdir ?= $(datarootdir)/doc/stagger
pkgconfigdir ?= $(libdir)/pkgconfig
cmakedir ?= $(libdir)/cmake/Stagger
INSTALL ?= install

PROGRAMS := stagger stagger-gen
HEADERS := stagger.h $(if $(filter 1,$(MPI)),stagger_mpi.h)
MAN_PAGES := stagger.1 stagger-gen.1 libstagger.3
CMAKE_FILES := StaggerConfig.cmake StaggerConfigVersion.cmake StaggerKernel.cmake
MANUAL := README.md $(wildcard docs/*.md docs/images/*) \
          $(shell find examples \( -name build -o -name '.*' -o -name __pycache__ \) -prune -o -type f -print)

from_cmakedir = $$(realpath --canonicalize-missing --no-symlinks --relative-to='$(cmakedir)' '$(1)')
FILL_CMAKE = sed -e 's|@VERSION@|$(VERSION)|; s|@SONAME@|$(SONAME)|; s| @MPI_LIBS@|$(MPI_LIBS:%= %)|' \
                 -e "s|@BINDIR@|$(call from_cmakedir,$(bindir))|" \
                 -e "s|@LIBDIR@|$(call from_cmakedir,$(libdir))|" \
                 -e "s|@INCLUDEDIR@|$(call from_cmakedir,$(includedir))|"

$(BUILD)/man/%: docs/man/%.in docs/man/fill.sh src/stagger.h $(PROGRAMS:%=$(BUILD)/%)
	@mkdir -p $(@D)
	$(call say,MAN) docs/man/fill.sh $(BUILD) $(VERSION) <$< >$@

.PHONY: install uninstall dist
install: ## programs, libraries, header, CMake package and manuals; prefix=/usr/local, DESTDIR
install: all $(MAN_PAGES:%=$(BUILD)/man/%)
	@case '$(prefix)' in /* | '') ;; *) echo 'prefix must be an absolute path' >&2; exit 2 ;; esac
	@$(INSTALL) -d '$(DESTDIR)$(bindir)' '$(DESTDIR)$(libdir)' '$(DESTDIR)$(includedir)' \
	    '$(DESTDIR)$(pkgconfigdir)' '$(DESTDIR)$(mandir)/man1' '$(DESTDIR)$(mandir)/man3' \
	    '$(DESTDIR)$(cmakedir)'
	$(INSTALL) $(PROGRAMS:%=$(BUILD)/%) '$(DESTDIR)$(bindir)'
	$(INSTALL) -m 644 $(BUILD)/libstagger.a $(BUILD)/libstagger.so.$(VERSION) '$(DESTDIR)$(libdir)'
	@ln -sf libstagger.so.$(VERSION) '$(DESTDIR)$(libdir)/$(SONAME)'
	@ln -sf $(SONAME) '$(DESTDIR)$(libdir)/libstagger.so'
	$(INSTALL) -m 644 $(HEADERS:%=src/%) '$(DESTDIR)$(includedir)'
	@for page in $(MAN_PAGES); do \
	    $(INSTALL) -m 644 $(BUILD)/man/$$page '$(DESTDIR)$(mandir)/man'$${page##*.} || exit; done
	@umask 022; for file in $(MANUAL); do \
	    copy='$(DESTDIR)$(docdir)'/$${file#docs/}; \
	    $(INSTALL) -d "$${copy%/*}" && $(INSTALL) -m 644 $$file "$$copy" || exit; \
	    case $$file in *.md) sed -f src/make/relink.sed $$file >"$$copy" || exit ;; esac; done
	@umask 022; for file in $(CMAKE_FILES); do \
	    $(FILL_CMAKE) src/cmake/$$file* >'$(DESTDIR)$(cmakedir)'/$$file || exit; done
	@printf '%s\n' 'prefix=$(prefix)' 'libdir=$(subst $(prefix)/lib,$${prefix}/lib,$(libdir))' \
	    'includedir=$(subst $(prefix)/include,$${prefix}/include,$(includedir))' '' \
	    'Name: Stagger' 'Version: $(VERSION)' \
	    'Description: Symmetry-preserving finite differences on curvilinear staggered grids' \
	    'Cflags: -I"$${includedir}"' 'Libs: -L"$${libdir}" -lstagger' 'Libs.private: -fopenmp -lm' \
	    $(if $(filter 1,$(MPI)),'Requires: $(MPI_PACKAGE)') \
	    >'$(DESTDIR)$(pkgconfigdir)/stagger.pc'
	@chmod 644 '$(DESTDIR)$(pkgconfigdir)/stagger.pc'

uninstall: ## remove what `install` put there; give it the same variables
	rm -f $(PROGRAMS:%='$(DESTDIR)$(bindir)/'%)
	rm -f $(addprefix '$(DESTDIR)$(libdir)/',libstagger.a libstagger.so $(SONAME) libstagger.so.$(VERSION))
	rm -f $(addprefix '$(DESTDIR)$(includedir)/',stagger.h stagger_mpi.h)
	@rm -f '$(DESTDIR)$(pkgconfigdir)/stagger.pc'
	@for page in $(MAN_PAGES); do rm -f '$(DESTDIR)$(mandir)/man'$${page##*.}/$$page || exit; done
	@for file in $(MANUAL:docs/%=%); do rm -f '$(DESTDIR)$(docdir)'/$$file || exit; done
	@rm -f $(CMAKE_FILES:%='$(DESTDIR)$(cmakedir)/'%)
	@find '$(DESTDIR)$(docdir)' '$(DESTDIR)$(cmakedir)' -type d -empty -delete 2>/dev/null || true

# In a checkout, git knows which files belong. In an unpacked archive, all but what make made do.
DIST_FILES = $(if $(wildcard .git),git ls-files -z,find . ! -type d ! -path './$(BUILD)/*' \
             ! -path '*/build/*' ! -path './generated/*.c' -printf '%P\0' | sort -z)

dist: ## a source archive, in the build folder
	@mkdir -p $(BUILD)
	@$(DIST_FILES) >$(BUILD)/dist.list
	@tar --create --gzip --file $(BUILD)/stagger-$(VERSION).tar.gz --owner=0 --group=0 \
	    --transform 's|^|stagger-$(VERSION)/|S' --null --files-from $(BUILD)/dist.list
	@echo $(BUILD)/stagger-$(VERSION).tar.gz

CI_PACKAGES += git g++ gfortran mandoc cmake

# Linting needs the headers that the examples and the models' checker include.
$(BUILD)/lint/emitted/my.h: $(BUILD)/stagger-gen examples/Makefile
	@$(MAKE) -s -C examples kernels OUT='$(abspath $(@D))' STAGGER_GEN='$(abspath $<)'
	@$< kernel --op linear --grid curvilinear --order 2 --dim 2 --prefix my --out $(@D)

EMITTED_USERS := $(patsubst %,$(BUILD)/lint/%.tidy,$(wildcard examples/*.c examples/programs/*.c) \
                   tests/emitted/check_model.c tests/emitted/check_refusals.c)
$(EMITTED_USERS): $(BUILD)/lint/emitted/my.h
$(EMITTED_USERS): private CPPFLAGS += -I$(BUILD)/lint/emitted -DDIM=2 -DREAL=double -DCURVILINEAR=1 \
                                      -DWALLED=0
