# `make sanitize` and `make fuzz`. Each has a build of its own.

.PHONY: sanitize fuzz fuzzers

UNDEFINED := -fsanitize=undefined -fno-sanitize-recover=all
# With any sanitizer on, gcc has its own idea of the types of the harness's hooks.
QUIET_HOOKS := -Wno-builtin-declaration-mismatch
# Their usual status, 1, would pass for a failing lab.
SANITIZER_OPTIONS := ASAN_OPTIONS=exitcode=70 UBSAN_OPTIONS=exitcode=70:print_stacktrace=1

# The explorer copies its tasks' stacks, which ASan's shadow memory cannot follow.
sanitize: ## run our own tests under ASan and UBSan [ONLY=name]
	$(SANITIZER_OPTIONS) $(MAKE) test BUILD=$(BUILD)/sanitize \
		CFLAGS='-O1 -g $(UNDEFINED) $(QUIET_HOOKS)' GRADING_CFLAGS='-O0 -fsanitize=address'

SECONDS_EACH ?= 20
FUZZ_CFLAGS := -O1 -g -fsanitize=fuzzer-no-link,address $(UNDEFINED)
SCHEDULE_FUZZER := $(BUILD)/harness/tests/fuzz/schedule
FUZZERS := $(GRADING_FUZZERS) $(SCHEDULE_FUZZER)

fuzz: | $(BUILD)/packages/clang $(BUILD)/packages/libclang-rt-dev ## fuzz our parsers [SECONDS_EACH=20]
	$(MAKE) fuzzers BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(FUZZ_CFLAGS)'

fuzzers: $(FUZZERS)
	sh grading/tests/fuzz/run.sh $(SECONDS_EACH) $^

$(GRADING_FUZZERS): %: %.o $(INSTRUCTOR_OBJECTS) $(filter-out %/cli/main.o,$(STUDENT_OBJECTS))
	$(GRADING_LINK) -fsanitize=fuzzer $(INSTRUCTOR_LIBS) $(STUDENT_LIBS) -o $@

# One of the harness's hooks is also libFuzzer's. Nothing here calls it.
$(SCHEDULE_FUZZER): %: %.o $(HARNESS_LIBRARY)
	$(CC) $(CFLAGS) -fsanitize=fuzzer $^ -Wl,-z,muldefs $(LDFLAGS) $(HARNESS_LIBS) -o $@
