# Flags, libraries, the program and the examples.

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
LANGUAGE = -std=c11 -D_GNU_SOURCE -Iinclude $(WARNINGS) $(if $(WERROR),-Werror)$(if $(NO_AVX), -DSTH_NO_AVX)
INTERNAL = -Isrc $(call as_system,$(PETSC_CFLAGS))
ALL_CFLAGS = $(CPPFLAGS) $(CFLAGS) $(if $(SANITIZE),$(SANITIZERS))
# Dependencies name the variable BUILD, so they hold however its value is spelled.
DEPEND = -MMD -MP -MT '$$(BUILD)/obj/$(lastword $(subst /obj/, ,$@))'
COMPILE = $(CC) $(LANGUAGE) -ffp-contract=off $(ALL_CFLAGS) $(DEPEND) -c $< -o $@
LINK = $(CC) $(ALL_CFLAGS) $(LDFLAGS) -o $@
LIBRARY_FLAGS = $(INTERNAL) -fPIC -fvisibility=hidden

# Kernels are compiled once for each instruction set, and chosen at run time (src/fem/simd.h).
ISAS := generic $(if $(NO_AVX),,$(if $(filter x86_64%,$(shell $(CC) -dumpmachine 2>/dev/null)),avx2 avx512))
KERNEL_FLAGS := $(if $(SANITIZE)$(filter -O0 -Og,$(CFLAGS)),,-O3) -ffp-contract=fast -fno-math-errno
# Checks of scope keep a kernel's sums out of registers, and UBSan makes dense algebra several times
# slower again. AddressSanitizer still checks each of their accesses.
ifdef SANITIZE
KERNEL_FLAGS += -fno-sanitize-address-use-after-scope
endif
DENSE_FLAGS = $(if $(and $(SANITIZE),$(filter src/fem/% src/solver/%,$<)),-fno-sanitize=undefined)
ISA_FLAGS_avx2 := -mavx2 -mfma
ISA_FLAGS_avx512 := $(ISA_FLAGS_avx2) -mavx512f -mavx512dq -mavx512vl -mprefer-vector-width=512

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$1)
KERNELS := $(wildcard src/*/*.simd.c)
LIBRARY_OBJECTS := $(call objects,$(filter-out $(KERNELS) src/program/%,$(wildcard src/*/*.c))) \
  $(foreach isa,$(ISAS),$(KERNELS:%.simd.c=$(BUILD)/obj/%.$(isa).o))
STATIC := $(LIB)/libsthedg.a
SONAME := libsthedg.so.$(MAJOR)
SHARED := $(LIB)/libsthedg.so.$(VERSION)
EXAMPLES := $(patsubst %.c,$(BUILD)/%,$(wildcard examples/*.c))
EXAMPLE_DATA := $(addprefix $(BUILD)/,$(wildcard examples/data/*))
PROGRAM := $(BUILD)/bin/sthedg
# All of the program but its main(), and what the examples add to that.
DRIVER := $(BUILD)/obj/src/program.a
DRIVER_OBJECTS := $(call objects,$(wildcard src/program/*/*.c))
# Nothing calls it, so it cannot come from an archive.
START_UP := $(BUILD)/obj/src/program/blas_threads.o
EXAMPLE_COMMON := $(BUILD)/obj/examples/common.a

say = $(if $(V),,@echo '  $1 $@';) mkdir -p $(@D);
archive = $(call say,AR) rm -f $@; $(AR) rcs $@ $(filter %.o,$^)

.PHONY: libs program examples FORCE
.SECONDARY:
libs: $(STATIC) $(SHARED)
program: $(PROGRAM)
examples: $(EXAMPLES) $(EXAMPLE_DATA)

# These two change only with their text, so that other flags or a removed source cause a rebuild.
record = @mkdir -p $(@D); echo '$(subst ','\'',$1)' | cmp -s - $@ || echo '$(subst ','\'',$1)' >$@
$(BUILD)/flags: requirements
	$(call record,$(CC) $(LANGUAGE) $(LIBRARY_FLAGS) $(KERNEL_FLAGS) $(ALL_CFLAGS) $(LDFLAGS) $(DEPENDENCY_LIBS))
$(BUILD)/objects: FORCE
	$(call record,$(patsubst $(BUILD)/%,%,$(LIBRARY_OBJECTS) $(DRIVER_OBJECTS)))

$(BUILD)/obj/src/%.o: src/%.c $(BUILD)/flags
	$(call say,CC) $(COMPILE) $(LIBRARY_FLAGS)

define kernel_rule
$$(BUILD)/obj/src/%.$1.o: src/%.simd.c $$(BUILD)/flags
	$$(call say,CC) $$(COMPILE) $$(LIBRARY_FLAGS) $$(KERNEL_FLAGS) $$(DENSE_FLAGS) -DSTH_ISA=$1 $$(ISA_FLAGS_$1)
endef
$(foreach isa,$(ISAS),$(eval $(call kernel_rule,$(isa))))

$(STATIC): $(LIBRARY_OBJECTS) $(BUILD)/objects
	$(archive)

# The library cannot be unloaded, since MPI and the exit handlers call back into it.
$(SHARED): $(LIBRARY_OBJECTS) $(BUILD)/objects src/sthedg.map
	$(call say,LD) $(LINK) -shared -Wl,-soname,$(SONAME),--version-script=src/sthedg.map \
	  -Wl,-z,nodelete,--as-needed $(LIBRARY_OBJECTS) $(DEPENDENCY_LIBS)
	@ln -sf $(@F) $(LIB)/$(SONAME) && ln -sf $(SONAME) $(LIB)/libsthedg.so

# The program and the examples see the library's public headers alone.
$(BUILD)/obj/src/program/%.o: src/program/%.c $(BUILD)/flags
	$(call say,CC) $(COMPILE) -iquote src/program

$(DRIVER): $(DRIVER_OBJECTS) $(BUILD)/objects
	$(archive)

$(PROGRAM): $(BUILD)/obj/src/program/main.o $(START_UP) $(DRIVER) $(STATIC)
	$(call say,LD) $(LINK) $^ $(DEPENDENCY_LIBS)

$(BUILD)/obj/examples/%.o: examples/%.c $(BUILD)/flags
	$(call say,CC) $(COMPILE) -Iexamples -iquote src/program $(call as_system,$(PETSC_CFLAGS))

$(EXAMPLE_COMMON): $(call objects,$(wildcard examples/common/*.c)) $(BUILD)/objects
	$(archive)

# An example finds its data beside its program.
$(EXAMPLE_DATA): $(BUILD)/%: %
	$(call say,CP) cp $< $@

$(BUILD)/examples/%: $(BUILD)/obj/examples/%.o $(START_UP) $(EXAMPLE_COMMON) $(DRIVER) $(STATIC) | $(EXAMPLE_DATA)
	$(call say,LD) $(LINK) $^ $(DEPENDENCY_LIBS)

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
