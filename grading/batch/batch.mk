# Grading a class.

.PHONY: batch bench-class

batch: $(FOR_GRADING) $(FUTEXLAB_INSTRUCTOR) ## grade a class: CLASS= [OUTPUT=results COURSE= GRADEBOOK= COLUMN= SHARD=]
	$(FUTEXLAB) batch $(if $(value CLASS),$(call quote,$(value CLASS))) \
		--output=$(call quote,$(or $(value OUTPUT),results)) $(call option,lab,LAB) \
		$(call option,course,COURSE) $(call option,jobs,JOBS) $(call option,shard,SHARD) \
		$(call option,gradebook,GRADEBOOK) $(call option,column,COLUMN) \
		$(call flag,unconfined,UNCONFINED) || [ $$? = 1 ]

bench-class: all | $(BUILD)/packages/procps ## time a generated class, and one upload at Gradescope's size [STUDENTS=100 LAB=]
	FUTEXLAB=$(call quote,$(FUTEXLAB)) sh grading/batch/bench.sh $(call quote,$(or $(STUDENTS),100)) \
		$(notdir $(or $(NAMED_LABS),$(filter labs/0%,$(EVERY_LAB))))

# The platforms' formats are written by the instructor's program.
grade: $(if $(filter-out text json ktap html,$(value FORMAT)),$(FUTEXLAB_INSTRUCTOR))

test: | $(addprefix $(BUILD)/packages/,git libxml2-utils parallel procps unzip zip)
