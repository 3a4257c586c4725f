# Tests and static checks.

TESTS ?= $(sort $(wildcard tests/test_*.c tests/test_*.sh))
TEST_PROGRAMS = $(patsubst %.c,$(BUILD)/%,$(filter %.c,$(TESTS)))
TEST_SUPPORT := $(BUILD)/obj/tests/support.a
TEST_FLAGS = $(INTERNAL) -Itests -Iexamples -iquote src/program
TEST_ENVIRONMENT = BUILD=$(BUILD) LIB=$(LIB) PYTHON=$(PYTHON) MPIEXEC='$(MPIEXEC)'

WHOLE_SUITE := $(if $(and $(filter test,$(MAKECMDGOALS)),$(filter file,$(origin TESTS))),all)
.PHONY: test-tools
test-tools:
	@CC='$(CC)' CPPFLAGS='$(CPPFLAGS)' PYTHON=$(PYTHON) mk/check-test-tools $(WHOLE_SUITE)

$(BUILD)/obj/tests/%.o: tests/%.c $(BUILD)/flags | test-tools
	$(call say,CC) $(COMPILE) $(TEST_FLAGS)

$(TEST_SUPPORT): $(call objects,$(wildcard tests/support/*.c))
	$(archive)

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(TEST_SUPPORT) $(EXAMPLE_COMMON) $(DRIVER) $(STATIC)
	$(call say,LD) $(LINK) $^ $(TEST_LDFLAGS) -lcmocka $(DEPENDENCY_LIBS)

$(BUILD)/tests/test_mpi_faults: TEST_LDFLAGS = -Wl,--wrap=calloc,--wrap=free
# Nothing else calls BLAS but through PETSc.
BLAS_LIBS ?= $(or $(call configured,BLASLAPACK_LIB),-llapack -lblas)
$(BUILD)/tests/bench/kernels: TEST_LDFLAGS = $(BLAS_LIBS)

# Programs that scripts drive are built like tests, to $(BUILD)/tests/FOLDER/NAME.
programs_in = $(patsubst %.c,$(BUILD)/%,$(wildcard $1/*.c))

.PHONY: test sanitize distcheck bench validate format lint lint-python flake8 api-docs
test: test-tools $(TEST_PROGRAMS) $(if $(filter %.sh,$(TESTS)),all) \
  $(foreach name,guest validation,$(if $(filter %/test_$(name).sh,$(TESTS)),$(call programs_in,tests/$(name))))
	@$(TEST_ENVIRONMENT) tests/run $(TESTS)

# Left out are the tests of what is installed, and the long runs that measure accuracy.
NOT_SANITIZED := $(patsubst %,tests/test_%.sh,install symbols examples_results examples_order \
  examples_zones released_programs validation) tests/test_energy_on_prisms.c
sanitize:
	@TEST_RANKS=$${TEST_RANKS:-1 2} TEST_TIMEOUT=$${TEST_TIMEOUT:-600} \
	  $(MAKE) BUILD=$(BUILD)/sanitize LIB=$(BUILD)/sanitize/lib SANITIZE=1 test \
	  TESTS='$(filter-out $(NOT_SANITIZED),$(TESTS))'

distcheck: dist
	@ARCHIVE=$(abspath $(ARCHIVE)) TEST_TIMEOUT=900 $(TEST_ENVIRONMENT) tests/run tests/downstream/release.sh

bench: all $(call programs_in,tests/bench)
	@$(TEST_ENVIRONMENT) tests/bench/run $(CASE)

validate: all $(call programs_in,tests/validation)
	@$(TEST_ENVIRONMENT) tests/validation/run $(CASE)

# The Python files of release 1.0.0 are not checked. This list never grows.
UNCHECKED_PYTHON := examples/render.py mk/api-docs.py tests/bench/benchmarks.py \
  tests/bench/measure.py tests/bench/run tests/support/probe_vtk.py \
  $(addprefix tests/validation/,case.py flume.py rates.py run theory.py) \
  $(patsubst %,tests/validation/cases/%.py,bar control convergence curved cylinder energy \
    prosperetti shaken sloshing steep tension travelling turek wavemaker)

# A Python file is one that ends in .py, or a script whose first line names Python.
SOURCE_FOLDERS = $(filter-out $(BUILD)/ $(LIB)/ build/ lib/,$(wildcard */)) $(wildcard .ci)
find_sources = $(shell find $(SOURCE_FOLDERS) -type f $1)
python_among = $(filter %.py,$1) $(if $(filter-out %.py,$1),$(shell \
  awk '/^.!.*python/ { print FILENAME } { nextfile }' $(filter-out %.py,$1)))

FILES ?= $(sort $(wildcard *.py) \
  $(call find_sources,\( -name '*.[ch]' -o -name '*.cpp' -o -name '*.py' -o ! -name '*.*' \)))
C_FILES = $(filter %.c %.h %.cpp,$(FILES))
PYTHON_FILES = $(filter-out $(UNCHECKED_PYTHON),$(call python_among,$(filter-out $(C_FILES),$(FILES))))
TYPED_FILES = $(filter-out tests/%,$(PYTHON_FILES))

format:
	@$(if $(C_FILES),clang-format -i $(C_FILES))

# clang-tidy sees a header through the sources that include it.
lint: lint-python $(addprefix lint/,$(filter %.c,$(FILES)))
	@$(if $(C_FILES),clang-format --dry-run --Werror $(C_FILES))

lint-python: $(addprefix mypy/,$(TYPED_FILES)) flake8

flake8:
	@$(if $(PYTHON_FILES),$(PYTHON) -m flake8 $(PYTHON_FILES))

# One file a run, since scripts in different folders may share a name.
mypy/%: FORCE
	@$(PYTHON) -m mypy --config-file mk/mypy.ini --cache-dir $(BUILD)/mypy $*

lint/%: FORCE
	@report=$$(clang-tidy --quiet $* -- $(LANGUAGE) $(TEST_FLAGS) -DSTH_ISA=generic 2>&1) || \
	  { printf '%s\n' "$$report" | grep -v ' generated\.$$'; exit 1; }

api-docs:
	$(PYTHON) mk/api-docs.py docs/api.md
