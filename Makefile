# libsthedg. `make help` lists the targets, and docs/building.md describes the variables.

BUILD ?= build
# A second build tree keeps its libraries to itself.
LIB ?= $(if $(filter build,$(BUILD)),lib,$(BUILD)/lib)
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config

version_part = $(shell sed -n 's/^.define STHEDG_VERSION_$1 \([0-9]*\).*/\1/p' include/sthedg/types.h)
MAJOR := $(call version_part,MAJOR)
VERSION := $(MAJOR).$(call version_part,MINOR).$(call version_part,PATCH)

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:
MAKEFLAGS += --no-print-directory

include mk/compile.mk
include mk/check.mk

.PHONY: all clean
all: libs examples

clean:
	rm -rf $(BUILD) $(LIB)/libsthedg.* $(LIB)/pkgconfig
