# The self-study commands.

.PHONY: watch hint step reset compile_commands.json

watch: $(FOR_GRADING) ## grade a lab each time that you save it [LAB=]
	$(FUTEXLAB) watch $(WHICH_WORK) $(call option,engine,ENGINE)

hint: $(FOR_GRADING) ## a hint for what is wrong now, a stronger one each time [LAB= LEVEL=]
	$(FUTEXLAB) hint $(WHICH_WORK) $(call option,level,LEVEL)

step: $(FOR_GRADING) ## be the scheduler of your own code [LAB= TEST= SCENARIO= SCHEDULE=]
	$(FUTEXLAB) step $(WHICH_WORK) $(call option,test,TEST) $(call option,scenario,SCENARIO) \
		$(call option,schedule,SCHEDULE)

reset: $(FUTEXLAB) ## put a lab's stub back, and keep your file as a backup: LAB=
	$(FUTEXLAB) reset $(WHICH_WORK)

compile_commands.json: $(FUTEXLAB) ## tell an editor how the labs are compiled
	$(FUTEXLAB) compile-commands $(WHICH_WORK) --output=$@
	echo 'Wrote $@.'
