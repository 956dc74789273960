# Gets the packages that a target needs. SETUP=no leaves the machine alone.
#
# A target asks for one by its Debian name: `memcheck: | $(BUILD)/packages/valgrind`.

STUDENT_PACKAGES := gcc libc6-dev libcmocka-dev libjansson-dev libinih-dev libelf-dev libdw-dev \
	libseccomp-dev libxxhash-dev

# Where packages are unpacked on a machine that gives no root. It may appear while make runs.
UNPACKED := $(abspath $(BUILD))/unpacked
when_unpacked = $(if $(realpath $(UNPACKED)/usr),$(1))
MULTIARCH = $(eval MULTIARCH := $(shell $(CC) -print-multiarch))$(MULTIARCH)
UNPACKED_LIBS = $(UNPACKED)/usr/lib/$(MULTIARCH)
UNPACKED_CPPFLAGS = -isystem $(UNPACKED)/usr/include -isystem $(UNPACKED)/usr/include/$(MULTIARCH)
UNPACKED_LDFLAGS = -L$(UNPACKED_LIBS) -Wl,--disable-new-dtags,-rpath,$(UNPACKED_LIBS)
override CPPFLAGS += $(call when_unpacked,$(UNPACKED_CPPFLAGS))
override LDFLAGS += $(call when_unpacked,$(UNPACKED_LDFLAGS))
export PATH := $(PATH):$(UNPACKED)/bin

GET_PACKAGES = $(if $(filter no,$(SETUP)),:,CC=$(call quote,$(CC)) \
	sh grading/setup/packages.sh $(call quote,$(UNPACKED)))

$(BUILD)/packages/%:
	@$(GET_PACKAGES) $*
	@mkdir -p $(@D) && touch $@

# Make brings an included file up to date before all else, so no rule need wait for this one.
$(BUILD)/packages/student.mk:
	@$(GET_PACKAGES) $(STUDENT_PACKAGES)
	@mkdir -p $(@D) && touch $@

ifneq ($(filter-out help clean,$(or $(MAKECMDGOALS),all)),)
ifeq ($(wildcard $(BUILD)/packages/student.mk),)
include $(BUILD)/packages/student.mk
endif
endif
