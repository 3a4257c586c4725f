# libsthedg. `make help` lists the targets, and docs/building.md describes the variables.

BUILD ?= build
# A second build tree keeps its libraries to itself.
LIB ?= $(if $(filter build,$(BUILD)),lib,$(BUILD)/lib)
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
# Debian's own Python sees Debian's modules, which one earlier on PATH may not.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)

version_part = $(shell sed -n 's/^.define STHEDG_VERSION_$1 \([0-9]*\).*/\1/p' include/sthedg/types.h)
MAJOR := $(call version_part,MAJOR)
VERSION := $(MAJOR).$(call version_part,MINOR).$(call version_part,PATCH)

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:
MAKEFLAGS += --no-print-directory

ifneq ($(filter deps,$(MAKECMDGOALS)),)

# The other goals go to a second make, which looks for PETSc only once it is installed.
LATER_GOALS := $(filter-out deps,$(MAKECMDGOALS))
.PHONY: deps later $(LATER_GOALS)
deps:
	@PETSC_DIR='$(PETSC_DIR)' ALSO='$(ALSO)' mk/install-packages $(LATER_GOALS)
later: deps
	@for goal in $(LATER_GOALS); do \
	  $(MAKE) $(if $(filter -j%,$(MAKEFLAGS)),,-j$$(nproc)) $$goal || exit; done
$(LATER_GOALS): later
	@:

else

include mk/petsc.mk
include mk/compile.mk
include mk/embed.mk
include mk/install.mk
include mk/check.mk
include mk/abi.mk

.PHONY: all demo clean help
all: libs program examples

demo: libs $(BUILD)/examples/sloshing
	$(BUILD)/examples/sloshing --output $(BUILD)/demo

clean:
	rm -rf $(BUILD) $(LIB)/libsthedg.* $(LIB)/pkgconfig

help:
	@cat mk/help.txt

endif
