# `make test` and `make lint`.

.PHONY: test lint format

TEST_PROGRAMS = $(patsubst %.c,$(BUILD)/%,$(wildcard harness/tests/*_test.c grading/tests/*_test.c))
TEST_SCRIPTS = $(wildcard harness/tests/*_test.sh grading/tests/*_test.sh)
CHOSEN_TESTS := $(foreach test,$(TEST_PROGRAMS) $(TEST_SCRIPTS) $(if $(wildcard solutions),course), \
	$(if $(findstring $(ONLY),$(test))$(if $(ONLY),,all),$(test)))

test: all $(filter $(BUILD)/%,$(CHOSEN_TESTS)) ## run our own tests and the course check [ONLY=name]
	BUILD=$(call quote,$(BUILD)) sh grading/tests/run.sh $(CHOSEN_TESTS)

test: | $(BUILD)/packages/jq $(BUILD)/packages/gdb

# Without CFLAGS, since a sanitizer's shadow memory would not fit in a confined job.
$(BUILD)/grading/tests/confine_test: | $(BUILD)/grading/tests/confine_attempt
$(BUILD)/grading/tests/confine_attempt: $(addprefix grading/tests/fixtures/confine_attempt,.c .h)
	@mkdir -p $(@D)
	$(CC) -std=gnu11 -D_GNU_SOURCE $(WARNINGS) $< -o $@

LINT_PACKAGES := $(addprefix $(BUILD)/packages/,clang clang-format clang-tidy shellcheck)

lint: | $(LINT_PACKAGES) $(INSTRUCTOR_PACKAGES) ## check format, clang-tidy, shellcheck and strict warnings [FILES=]
	WARNINGS='$(WARNINGS)' CPPFLAGS='$(CPPFLAGS)' sh .ci/lint $(FILES)

format: | $(BUILD)/packages/clang-format ## lay out the C files with clang-format [FILES=]
	sh .ci/lint --format $(FILES)
