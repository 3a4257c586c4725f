# Tests and static checks.

TESTS ?= $(sort $(wildcard tests/test_*.c tests/test_*.sh))
TEST_PROGRAMS = $(patsubst %.c,$(BUILD)/%,$(filter %.c,$(TESTS)))
TEST_SUPPORT := $(BUILD)/obj/tests/support.a
TEST_FLAGS = $(INTERNAL) -Itests -Iexamples
TEST_ENVIRONMENT = BUILD=$(BUILD) LIB=$(LIB) PYTHON=$(PYTHON)

$(BUILD)/obj/tests/%.o: tests/%.c $(BUILD)/flags
	$(call say,CC) $(COMPILE) $(TEST_FLAGS)

$(TEST_SUPPORT): $(call objects,$(wildcard tests/support/*.c))
	$(archive)

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(TEST_SUPPORT) $(EXAMPLE_COMMON) $(STATIC)
	$(call say,LD) $(LINK) $^ $(TEST_LDFLAGS) -lcmocka $(DEPENDENCY_LIBS)

.PHONY: test bench validate format lint
test: $(TEST_PROGRAMS) $(if $(filter %.sh,$(TESTS)),all)
	@$(TEST_ENVIRONMENT) tests/run $(TESTS)

# Programs of the benchmarks and validations are built like tests, to $(BUILD)/tests/FOLDER/NAME.
programs_in = $(patsubst %.c,$(BUILD)/%,$(wildcard $1/*.c))

bench: all $(call programs_in,tests/bench)
	@$(TEST_ENVIRONMENT) tests/bench/run $(CASE)

validate: all $(call programs_in,tests/validation)
	@$(TEST_ENVIRONMENT) tests/validation/run $(CASE)

FILES ?= $(sort $(shell find include src examples tests -name '*.[ch]' -o -name '*.cpp' 2>/dev/null))

format:
	@clang-format -i $(FILES)

# clang-tidy sees a header through the sources that include it.
lint: $(addprefix lint/,$(filter %.c,$(FILES)))
	@clang-format --dry-run --Werror $(FILES)

lint/%: FORCE
	@report=$$(clang-tidy --quiet $* -- $(LANGUAGE) $(TEST_FLAGS) -DSTH_ISA=generic 2>&1) || \
	  { printf '%s\n' "$$report" | grep -v ' generated\.$$'; exit 1; }
