# valgrind, coverage and the lock benchmark.

.PHONY: memcheck helgrind coverage bench prebuilt

TOOL_OPTIONS = $(WHICH_WORK) $(call option,seed,SEED) $(call option,runs,RUNS) \
	$(call option,jobs,JOBS) $(call option,test,TEST)

memcheck: $(FOR_GRADING) | $(BUILD)/packages/valgrind ## look for unset, freed and foreign memory with valgrind [LAB=]
	$(FUTEXLAB) memcheck $(TOOL_OPTIONS)

helgrind: $(FOR_GRADING) | $(BUILD)/packages/valgrind ## look for data races with valgrind [LAB=]
	$(FUTEXLAB) helgrind $(TOOL_OPTIONS)

coverage: $(FOR_GRADING) | $(BUILD)/packages/lcov ## show which of your lines and branches ran [LAB= OUTPUT=build/coverage]
	$(FUTEXLAB) coverage $(TOOL_OPTIONS) $(call option,output,OUTPUT)

bench: $(FUTEXLAB) $(BUILD)/futexlab-bench ## time your lock beside the reference and glibc's: LAB= [MILLISECONDS=]
	$(FUTEXLAB) bench $(WHICH_WORK) $(call option,milliseconds,MILLISECONDS)

prebuilt: $(BUILD)/futexlab-bench
test: | $(BUILD)/packages/valgrind $(BUILD)/packages/lcov

# A stress engine that was built before valgrind's headers came is built again.
ifneq ($(filter memcheck helgrind test prebuilt,$(MAKECMDGOALS)),)
ifeq ($(shell grep -ls "with valgrind's headers" $(BUILD)/harness/stress/tools.o),)
.PHONY: valgrind-headers
valgrind-headers: $(BUILD)/packages/valgrind
$(patsubst %.c,$(BUILD)/%.o,$(wildcard harness/stress/*.c)): valgrind-headers
endif
endif
