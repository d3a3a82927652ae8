# Clusters, Conda and other projects put these names in the environment for their own ends. A value
# from there that cannot be meant for this build is dropped. The command line is taken at its word.

from_environment = $(filter environment%,$(origin $(1)))

# $(call drop_if,NAME,TEXT) drops the variable if TEXT is not empty.
drop_if = $(if $(and $(call from_environment,$(1)),$(strip $(2))),$(eval override undefine $(1)))
not_one_word = $(filter-out 1,$(words $(1)))

# As in x86_64-conda-linux-gnu, which names the machine that builds.
is_triplet = $(if $(findstring /,$(1)),,$(findstring -linux-,$(1))$(findstring -apple-,$(1)))

$(call drop_if,BUILD,$(call not_one_word,$(BUILD)) $(call is_triplet,$(BUILD)))
$(call drop_if,GENERATED,$(call not_one_word,$(GENERATED)))
$(call drop_if,ARCH,$(filter-out -%,$(firstword $(ARCH))))
$(call drop_if,NETCDF,$(filter-out 0 1,$(NETCDF)))
$(call drop_if,MPI,$(filter-out 0 1,$(MPI)))
$(call drop_if,ORDER,$(if $(filter 1% 2% 3% 4% 5% 6% 7% 8% 9%,$(ORDER)),,no number))
$(call drop_if,INSTALL,$(if $(strip $(INSTALL)),$(wildcard $(INSTALL)/.),empty))

$(foreach name,BUILD GENERATED,$(if $(call from_environment,$(name)), \
    $(shell echo 'Using $(name)=$($(name)), from the environment.' >&2)))
