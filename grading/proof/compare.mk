# futexlab's engines beside the usual ways to test a lock.

.PHONY: compare

COMPARED_LABS := $(notdir $(foreach name,$(or $(value LAB),spinlock caslock mutex2 mutex3 timedlock \
	adaptive),$(call labs_named,$(name))))
COMPARED_LOCKS := $(wildcard $(foreach lab,$(COMPARED_LABS),$(addprefix solutions/$(lab)/, \
	*.c right/*.c wrong/*.c)))

compare: $(FOR_GRADING) $(COMPARED_LOCKS:%.c=$(BUILD)/solution/%.so) | $(BUILD)/packages/valgrind ## test wrong locks with pthreads, ThreadSanitizer, Helgrind and both engines [RUNS=10 LAB=]
	$(if $(COMPARED_LOCKS),,$(error LAB names no lab that has answers in solutions/))
	BUILD=$(call quote,$(BUILD)) CC=$(call quote,$(SOLUTION_CC)) JOBS=$(call quote,$(JOBS)) \
		bash grading/proof/compare.sh $(call quote,$(or $(RUNS),10)) $(COMPARED_LOCKS)
