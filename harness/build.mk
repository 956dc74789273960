# The runner, each lab's tests, solutions built by hand, and the harness's own tests.

HARNESS_INCLUDES := -Iharness -Iharness/include
HARNESS_SOURCES := $(filter-out harness/runner/main.c, \
	$(wildcard $(addprefix harness/,$(addsuffix /*.c,core explore stress kunit runner))))
HARNESS_OBJECTS := $(HARNESS_SOURCES:%.c=$(BUILD)/%.o)
HARNESS_LIBRARY := $(BUILD)/harness/libharness.a
HARNESS_EXPORTS := $(BUILD)/harness/exports.list
HARNESS_LIBS := -lcmocka -ljansson -ldw -lelf -ldl -lm -pthread
# The whole archive, since only a solution refers to the hooks.
HARNESS_LINK = -Wl,--whole-archive $(HARNESS_LIBRARY) -Wl,--no-whole-archive \
	-Wl,--dynamic-list=$(HARNESS_EXPORTS),-z,now $(LDFLAGS) $(HARNESS_LIBS)
RUNNER := $(BUILD)/futexlab-run

$(BUILD)/harness/%.o: harness/%.c
	@mkdir -p $(@D)
	$(COMPILE) $(HARNESS_INCLUDES) $(HARNESS_CFLAGS) -c $< -o $@

$(HARNESS_LIBRARY): $(HARNESS_OBJECTS)
	@rm -f $@
	$(AR) qcs $@ $^

# Only the hooks and what the public headers declare: any other name could hide a solution's.
$(HARNESS_EXPORTS): $(wildcard harness/include/futexlab/*.h)
	@mkdir -p $(@D)
	@{ echo '{ __tsan_*; __sanitizer_cov_*; __wrap_*;'; \
	   sed -nE '/^(static|typedef)/d; s/^[A-Za-z_][^(]*[ *]([a-z_0-9]+)\(.*/\1;/p' $^; \
	   echo '};'; } >$@

$(RUNNER): $(BUILD)/harness/runner/main.o $(HARNESS_LIBRARY) $(HARNESS_EXPORTS)
	$(CC) $(CFLAGS) $< $(HARNESS_LINK) -o $@

# ---- The labs' tests ----

LAB_FOLDERS := $(sort $(patsubst %/tests/,%,$(dir $(wildcard labs/[0-9]*/tests/*.c))))
LAB_TESTS := $(LAB_FOLDERS:%=$(BUILD)/%/tests.so)
LAB_COMMON := $(BUILD)/labs/libcommon.a
LAB_COMMON_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard labs/common/*.c))
lab_objects = $(patsubst %.c,$(BUILD)/%.o,$(wildcard $(1)/tests/*.c))

$(BUILD)/labs/%.o: labs/%.c
	@mkdir -p $(@D)
	$(COMPILE) -fPIC -Iharness/include -Ilabs/$(firstword $(subst /, ,$*)) -Ilabs/common -c $< -o $@

$(LAB_COMMON): $(LAB_COMMON_OBJECTS)
	@mkdir -p $(@D) && rm -f $@
	$(AR) qcs $@ $^

$(foreach lab,$(LAB_FOLDERS),$(eval $(BUILD)/$(lab)/tests.so: $(call lab_objects,$(lab))))
$(LAB_TESTS): $(LAB_COMMON)
	$(CC) $(CFLAGS) -shared -Wl,-z,now,-Bsymbolic $(filter %.o,$^) $(LAB_COMMON) $(LDFLAGS) -o $@

# ---- Any solution X.c as $(BUILD)/solution/X.so ----

SOLUTION_CC ?= $(if $(findstring clang,$(CC)),gcc,$(CC))
SOLUTION_MACHINE := $(firstword $(subst -, ,$(shell $(SOLUTION_CC) -dumpmachine 2>/dev/null)))
SOLUTION_FLAG_FILES := harness/solution.flags $(wildcard harness/solution.$(SOLUTION_MACHINE).flags)
SOLUTION_WRAPS := $(BUILD)/harness/wraps.options

# The lab is the NN-name in the file's path, or else LAB.
solution_lab = $(firstword $(wildcard $(addprefix labs/,$(filter 0% 1% 2% 3% 4% 5% 6% 7% 8% 9%, \
	$(subst /, ,$(dir $(1))))) $(if $(LAB),labs/$(LAB) labs/*-$(LAB))))
lab_header_options = $(if $(1),-I$(1) -include $(lastword $(subst -, ,$(1))).h)

$(SOLUTION_WRAPS): harness/imports.txt
	@mkdir -p $(@D)
	@sed -n 's/^wrap /--wrap=/p' $< >$@

# Two steps, since linking with -fsanitize=thread would bring in libtsan.
define build_solution
@mkdir -p $(@D)
$(SOLUTION_CC) $(addprefix @,$(SOLUTION_FLAG_FILES)) -Wall -Wextra -MMD -MP -MT $@ -MF $@.d \
	-Iharness/include $(call lab_header_options,$(call solution_lab,$<)) $(SOLUTION_CFLAGS) \
	-c $< -o $@.o
$(SOLUTION_CC) -shared -Wl,-z,now,-z,relro,-Bsymbolic,-soname,$(@F),@$(SOLUTION_WRAPS) $@.o -o $@
endef

$(BUILD)/solution/%.so: %.c $(SOLUTION_FLAG_FILES) $(SOLUTION_WRAPS)
	$(build_solution)
$(BUILD)/solution/%.so: /%.c $(SOLUTION_FLAG_FILES) $(SOLUTION_WRAPS)
	$(build_solution)

# ---- The harness's own tests ----

HARNESS_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard harness/tests/*_test.c))
HARNESS_TEST_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard harness/tests/support/*.c))
HARNESS_FIXTURES := $(filter $(HARNESS_TESTS:=.so),$(patsubst harness/tests/fixtures/%.c, \
	$(BUILD)/harness/tests/%_test.so,$(wildcard harness/tests/fixtures/*.c)))

# Without -fPIC a test would get its own copy of each variable of its fixture.
$(BUILD)/harness/tests/%.o: HARNESS_CFLAGS += -fPIC -Iharness/tests

$(HARNESS_FIXTURES): $(BUILD)/harness/tests/%_test.so: harness/tests/fixtures/%.c \
		$(SOLUTION_FLAG_FILES) $(SOLUTION_WRAPS)
	$(build_solution)

$(HARNESS_FIXTURES:.so=): %: %.so
$(HARNESS_TESTS): %: %.o $(HARNESS_TEST_SUPPORT) $(HARNESS_LIBRARY) $(HARNESS_EXPORTS)
	$(CC) $(CFLAGS) $(filter %.o %.so,$^) -Wl,-rpath,'$$ORIGIN' $(HARNESS_LINK) -o $@

.PHONY: harness
harness: $(RUNNER) $(LAB_TESTS)
all: harness

-include $(shell find $(BUILD)/harness $(BUILD)/labs $(BUILD)/solution -name '*.d' 2>/dev/null)
