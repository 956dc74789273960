# Handing in, handing out, bundling and installing.

.PHONY: submit handout new-lab gradescope autolab install uninstall dist

PREFIX ?= /usr/local
PACKAGING = FUTEXLAB=$(call quote,$(FUTEXLAB)) BUILD=$(call quote,$(BUILD)) \
	COURSE=$(call quote,$(or $(value COURSE),$(FUTEXLAB_COURSE))) sh grading/packaging
output_or = $(call quote,$(or $(value OUTPUT),$(1)))
TO_LIST_LABS := $(FUTEXLAB) $(FUTEXLAB_INSTRUCTOR)

submit: $(FUTEXLAB) | $(if $(filter %.zip,$(value OUTPUT)),$(BUILD)/packages/zip) ## pack your work to hand in [OUTPUT=submission.tar.gz]
	$(PACKAGING)/submit.sh $(call output_or,submission.tar.gz) $(call quote,$(value SUBMISSION))

handout: $(TO_LIST_LABS) ## build the students' repository, without solutions [COURSE= OUTPUT=]
	$(PACKAGING)/handout.sh $(call output_or,$(BUILD)/handout)

new-lab: ## start a new lab from a small one that works: LAB=name
	$(PACKAGING)/new-lab.sh $(call quote,$(or $(value LAB),$(value NAME)))

gradescope: $(TO_LIST_LABS) | $(BUILD)/packages/zip ## pack the autograder for Gradescope [COURSE= OUTPUT=]
	$(PACKAGING)/bundle.sh gradescope $(call output_or,$(BUILD)/gradescope.zip)

autolab: $(TO_LIST_LABS) ## pack the autograder for Autolab [COURSE= OUTPUT=]
	$(PACKAGING)/bundle.sh autolab $(call output_or,$(BUILD)/autolab)

dist: $(FUTEXLAB) ## pack the whole course as a source release [OUTPUT=folder]
	$(PACKAGING)/bundle.sh dist $(call output_or,$(BUILD))

install: all ## install futexlab and its manual page [PREFIX=/usr/local DESTDIR= COURSE=]
	$(PACKAGING)/install.sh install $(call quote,$(DESTDIR)$(PREFIX))

uninstall: ## remove what install put there [PREFIX= DESTDIR=]
	$(PACKAGING)/install.sh uninstall $(call quote,$(DESTDIR)$(PREFIX))
