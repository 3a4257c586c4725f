# Tests and static checks.

TESTS ?= $(sort $(wildcard tests/test_*.c tests/test_*.sh))
TEST_PROGRAMS = $(patsubst %.c,$(BUILD)/%,$(filter %.c,$(TESTS)))
TEST_SUPPORT := $(BUILD)/obj/tests/support.a
TEST_FLAGS = $(INTERNAL) -Itests -Iexamples

$(BUILD)/obj/tests/%.o: tests/%.c $(BUILD)/flags
	$(call say,CC) $(COMPILE) $(TEST_FLAGS)

$(TEST_SUPPORT): $(call objects,$(wildcard tests/support/*.c))
	$(archive)

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(TEST_SUPPORT) $(EXAMPLE_COMMON) $(STATIC)
	$(call say,LD) $(LINK) $^ $(TEST_LDFLAGS) -lcmocka $(DEPENDENCY_LIBS)

.PHONY: test
test: $(TEST_PROGRAMS) $(if $(filter %.sh,$(TESTS)),all)
	@BUILD=$(BUILD) LIB=$(LIB) tests/run $(TESTS)
