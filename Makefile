# The ways in. Each area keeps its own rules in a .mk file beside its code.
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:
MAKEFLAGS += --no-builtin-rules --no-print-directory $(if $(V),,--silent)
ifeq ($(MAKELEVEL)$(filter -j%,$(MAKEFLAGS))$(filter clean,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(shell nproc)
endif

BUILD := build
ifeq ($(origin CC),default)
CC := gcc
endif
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wundef \
	-Wno-missing-field-initializers
ANNOUNCE = $(eval ANNOUNCE :=)$(shell echo 'Building futexlab (V=1 shows the commands)...' >&2)
COMPILE = $(ANNOUNCE)$(CC) -pipe -std=gnu11 -D_GNU_SOURCE $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP

# $(call option,lab,LAB) is --lab='...' if LAB is set, whatever characters it holds.
quote = '$(subst ','\'',$(1))'
option = $(if $(value $(2)),--$(1)=$(call quote,$(value $(2))))
flag = $(if $(filter-out 0 no,$(value $(2))),--$(1))
WHICH_WORK = $(call option,lab,LAB) $(call option,submission,SUBMISSION) $(call option,course,COURSE)

# A target that grades needs $(FOR_GRADING). With LAB, that holds only the tests that it names.
FUTEXLAB := $(BUILD)/futexlab
EVERY_LAB := $(patsubst %/lab.ini,%,$(wildcard labs/[0-9]*/lab.ini))
labs_named = $(filter labs/$(1) labs/%-$(1) labs/$(1)-% labs/0$(1)-%,$(EVERY_LAB))
NAMED_LABS := $(foreach name,$(value LAB),$(or $(call labs_named,$(name)),$(EVERY_LAB)))
FOR_GRADING := $(FUTEXLAB) $(BUILD)/futexlab-run \
	$(patsubst %,$(BUILD)/%/tests.so,$(sort $(or $(NAMED_LABS),$(EVERY_LAB))))

.PHONY: all grade replay check clean help

grade: $(FOR_GRADING) ## grade your labs [LAB= SUBMISSION= ENGINE= SEED= FORMAT= OUTPUT=]
	$(FUTEXLAB) grade $(WHICH_WORK) $(call option,engine,ENGINE) $(call option,seed,SEED) \
		$(call option,runs,RUNS) $(call option,jobs,JOBS) $(call option,format,FORMAT) \
		$(call option,output,OUTPUT) $(call flag,require-all,REQUIRE_ALL)

replay: $(FOR_GRADING) ## run one schedule again: LAB= SCHEDULE= [TEST= SCENARIO= GDB=1]
	$(FUTEXLAB) replay $(WHICH_WORK) $(call option,test,TEST) $(call option,scenario,SCENARIO) \
		$(call option,schedule,SCHEDULE) $(call option,engine,ENGINE) $(call option,seed,SEED) \
		$(call option,runs,RUNS) $(call flag,gdb,GDB)

replay: | $(if $(call flag,gdb,GDB),$(BUILD)/packages/gdb)

all: $(FOR_GRADING) ## build everything, the instructor's commands too

check: $(FOR_GRADING) ## check the course: stubs, references, right and wrong answers [LAB=]
	$(FUTEXLAB) check $(call option,lab,LAB) $(call option,jobs,JOBS)

clean: ## remove what was built
	rm -rf $(BUILD)

help: ## list the targets
	sed -n 's/^\([a-z][a-z_. -]*\):.*## */\1\t/p' $(MAKEFILE_LIST) | \
		awk -F '\t' '{ printf "make %-14s %s\n", $$1, $$2 }'

include $(wildcard harness/*.mk harness/*/*.mk grading/*.mk grading/*/*.mk)
