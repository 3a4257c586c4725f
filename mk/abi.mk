# The binary interface of the shared library, as libabigail reads it from the debug information.

# One for each minor release, named for it.
ABI_BASELINES := $(sort $(wildcard tests/abi/*.abi))
ABI_BUILD := $(BUILD)/abi

# Every struct is opaque, so this build describes none: only their names belong to the interface.
$(ABI_BUILD)/libsthedg.abi: FORCE
	@$(MAKE) BUILD=$(@D) LIB=$(@D) CC=gcc CFLAGS='-O0 -g -femit-struct-debug-detailed=none' \
	  SANITIZE= $(@D)/$(notdir $(SHARED))
	abidw --exported-interfaces-only --drop-undefined-syms --no-corpus-path --no-comp-dir-path \
	  --no-show-locs --no-elf-needed --no-architecture --no-parameter-names --type-id-style hash \
	  --out-file $@ $(@D)/$(notdir $(SHARED))

.PHONY: abi-check abi-baseline
abi-check: $(ABI_BUILD)/libsthedg.abi
	$(foreach baseline,$(ABI_BASELINES),abidiff --no-default-suppression --no-added-syms $(baseline) $< && ) true

# A released baseline is never recorded again.
abi-baseline: ABI_BASELINE = tests/abi/$(basename $(VERSION)).abi
abi-baseline: $(ABI_BUILD)/libsthedg.abi
	@test ! -e $(ABI_BASELINE) || { echo "$(ABI_BASELINE) exists: raise the version first." >&2; exit 1; }
	cp $< $(ABI_BASELINE)
