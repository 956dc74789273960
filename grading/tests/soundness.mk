# `make own-coverage`, `make sanitize` and `make fuzz`. Each has a build of its own.

.PHONY: own-coverage sanitize fuzz fuzzers

own-coverage: $(BUILD)/own-coverage/counters.o | $(BUILD)/packages/lcov ## measure how much of the harness and grader `make test` runs [ONLY=]
	MAKE='$(MAKE)' sh grading/tests/coverage/run.sh $(call quote,$(<D))

# No program of that build knows that it depends on this, so all start afresh.
$(BUILD)/own-coverage/counters.o: grading/tests/coverage/counters.c grading/tests/coverage/counters.ld
	@rm -rf $(@D) && mkdir -p $(@D)
	$(COMPILE) -fPIC -c $< -o $@

UNDEFINED := -fsanitize=undefined -fno-sanitize-recover=all
# With any sanitizer on, gcc has its own idea of the types of the harness's hooks.
QUIET_HOOKS := -Wno-builtin-declaration-mismatch
# Their usual status, 1, would pass for a failing lab. The engines bring their own signal stacks.
SANITIZER_OPTIONS := ASAN_OPTIONS=exitcode=70:use_sigaltstack=0 \
	UBSAN_OPTIONS=exitcode=70:print_stacktrace=1
# A task that dies leaves ASan's data for its thread behind, so no other may get that stack.
SANITIZER_OPTIONS += GLIBC_TUNABLES=glibc.pthread.stack_cache_size=0

# The runner gets UBSan alone, since valgrind must be able to run it. So the harness's test programs
# have a second build. There ASan guards no stack, as it cannot follow the explorer's copies of them.
SANITIZED := $(BUILD)/sanitize
SANITIZED_HARNESS := $(BUILD)/sanitize-harness
SANITIZED_CFLAGS := -O2 -g $(UNDEFINED) $(QUIET_HOOKS)
SANITIZED_TESTS = $(patsubst $(BUILD)/grading/%,$(SANITIZED)/grading/%, \
	$(CHOSEN_TESTS:$(BUILD)/harness/%=$(SANITIZED_HARNESS)/harness/%))
SANITIZED_HARNESS_TESTS = $(filter $(SANITIZED_HARNESS)/%,$(SANITIZED_TESTS))

# In the environment, LDFLAGS also reaches the tests that link a copy of the project.
sanitize: ## run our own tests under ASan and UBSan [ONLY=name]
	$(if $(SANITIZED_HARNESS_TESTS),$(MAKE) $(SANITIZED_HARNESS_TESTS) BUILD=$(SANITIZED_HARNESS) \
		CFLAGS='$(SANITIZED_CFLAGS) -fsanitize=address --param=asan-stack=0')
	$(SANITIZER_OPTIONS) LDFLAGS='$(UNDEFINED)' $(MAKE) test CHOSEN_TESTS='$(SANITIZED_TESTS)' \
		BUILD=$(SANITIZED) CFLAGS='$(SANITIZED_CFLAGS)' GRADING_CFLAGS='-O0 -fsanitize=address'

SECONDS_EACH ?= 20
# Our parsers compare text, which libFuzzer follows anyway. A hook in each other comparison is slow.
FUZZ_CFLAGS := -O2 -g -fsanitize=fuzzer-no-link,address -fno-sanitize-coverage=trace-cmp $(UNDEFINED)
SCHEDULE_FUZZER := $(BUILD)/harness/tests/fuzz/schedule
FUZZERS := $(GRADING_FUZZERS) $(SCHEDULE_FUZZER)

fuzz: | $(BUILD)/packages/clang $(BUILD)/packages/libclang-rt-dev ## fuzz our parsers [SECONDS_EACH=20]
	$(MAKE) fuzzers BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(FUZZ_CFLAGS)'

fuzzers: $(FUZZERS)
	sh grading/tests/fuzz/run.sh $(SECONDS_EACH) $^

$(BUILD)/grading/tests/fuzz/record: $(BUILD)/grading/tests/fuzz/support/json_mutator.o
$(GRADING_FUZZERS): %: %.o $(INSTRUCTOR_OBJECTS) $(filter-out %/cli/main.o,$(STUDENT_OBJECTS))
	$(GRADING_LINK) -fsanitize=fuzzer $(INSTRUCTOR_LIBS) $(STUDENT_LIBS) -o $@

# One of the harness's hooks is also libFuzzer's. Nothing here calls it.
$(SCHEDULE_FUZZER): %: %.o $(HARNESS_LIBRARY)
	$(CC) $(CFLAGS) -fsanitize=fuzzer $^ -Wl,-z,muldefs $(LDFLAGS) $(HARNESS_LIBS) -o $@
