# futexlab, futexlab-instructor and the grader's own tests.
#
# Every C file one folder below grading/ is linked in, so a command or a format needs no entry here.
# To add a generated object: `$(GRADING_PROGRAMS): $(BUILD)/grading/folder/name.o`.

INSTRUCTOR_FOLDERS := grading/batch grading/platforms grading/proof
INSTRUCTOR_SOURCES := $(wildcard $(INSTRUCTOR_FOLDERS:=/*.c))
STUDENT_SOURCES := $(filter-out grading/tests/% $(INSTRUCTOR_SOURCES),$(wildcard grading/*/*.c))
INSTRUCTOR_OBJECTS := $(INSTRUCTOR_SOURCES:%.c=$(BUILD)/%.o)
STUDENT_OBJECTS := $(STUDENT_SOURCES:%.c=$(BUILD)/%.o)

STUDENT_LIBS := -ljansson -linih -ldw -lelf -lseccomp -pthread
INSTRUCTOR_LIBS := $(if $(INSTRUCTOR_SOURCES),-larchive -lcsv -lxxhash)
INSTRUCTOR_PACKAGES := $(BUILD)/packages/libarchive-dev $(BUILD)/packages/libcsv-dev

FUTEXLAB_INSTRUCTOR := $(BUILD)/futexlab-instructor
GRADING_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard grading/tests/*_test.c))
GRADING_TEST_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(wildcard grading/tests/support/*.c))
GRADING_FUZZERS := $(patsubst %.c,$(BUILD)/%,$(wildcard grading/tests/fuzz/*.c))
GRADING_PROGRAMS := $(FUTEXLAB) $(FUTEXLAB_INSTRUCTOR) $(GRADING_TESTS) $(GRADING_FUZZERS)

# The grader mostly waits for others, and a student waits for it to compile.
GRADING_CFLAGS ?= $(if $(filter file,$(origin CFLAGS)),-O0 -g1)
GRADING_LINK = $(CC) $(CFLAGS) $(GRADING_CFLAGS) $(filter %.o,$^) $(LDFLAGS)

$(BUILD)/grading/%.o: grading/%.c
	@mkdir -p $(@D)
	$(COMPILE) $(GRADING_CFLAGS) -pthread -Igrading -Iharness/include -c $< -o $@

$(INSTRUCTOR_OBJECTS) $(GRADING_TESTS:=.o): | $(INSTRUCTOR_PACKAGES)

$(FUTEXLAB): $(STUDENT_OBJECTS)
	$(GRADING_LINK) $(STUDENT_LIBS) -o $@

$(FUTEXLAB_INSTRUCTOR): $(STUDENT_OBJECTS) $(INSTRUCTOR_OBJECTS)
	$(GRADING_LINK) $(INSTRUCTOR_LIBS) $(STUDENT_LIBS) -o $@

$(GRADING_TESTS): %: %.o $(GRADING_TEST_SUPPORT) $(INSTRUCTOR_OBJECTS) \
		$(filter-out %/cli/main.o,$(STUDENT_OBJECTS))
	$(GRADING_LINK) -lcmocka $(INSTRUCTOR_LIBS) $(STUDENT_LIBS) -o $@

ifneq ($(INSTRUCTOR_SOURCES),)
all: $(FUTEXLAB_INSTRUCTOR)
endif

-include $(wildcard $(BUILD)/grading/*/*.d $(BUILD)/grading/tests/*/*.d)
