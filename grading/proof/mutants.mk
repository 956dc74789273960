.PHONY: mutants

mutants: $(FOR_GRADING) $(BUILD)/futexlab-instructor ## test the tests on mutants of the references [LAB= SAMPLE= SEED= MUTANT= UNLISTED=1 LIST=1]
	$(BUILD)/futexlab-instructor mutants $(call option,lab,LAB) $(call option,sample,SAMPLE) \
		$(call option,seed,SEED) $(call option,mutant,MUTANT) $(call option,jobs,JOBS) \
		$(call flag,unlisted,UNLISTED) $(call flag,list,LIST)
