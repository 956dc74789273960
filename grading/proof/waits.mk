.PHONY: bench-waits

bench-waits: | $(BUILD)/packages/git $(BUILD)/packages/time ## time the first grade, a wrong answer and each reference
	bash grading/proof/waits.sh
