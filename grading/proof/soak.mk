# Right answers must pass, and wrong ones keep their score, however the machine behaves.

.PHONY: soak

SOAKED_FOLDERS := $(patsubst labs/%,solutions/%,$(sort $(or $(NAMED_LABS),$(EVERY_LAB))))

soak: $(FOR_GRADING) | $(BUILD)/packages/jq ## grade right answers again and again: on one core, overloaded, stopped [GRADINGS=2000 LAB= SEED=]
	BUILD=$(call quote,$(BUILD)) SEED=$(call quote,$(SEED)) \
		bash grading/proof/soak.sh $(call quote,$(or $(GRADINGS),2000)) $(SOAKED_FOLDERS)
