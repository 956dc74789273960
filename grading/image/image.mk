# The container images.

.PHONY: prebuilt test-image

# The image's course is read-only, so it must hold all that a learner's targets would make.
prebuilt: all | $(addprefix $(BUILD)/packages/,gdb valgrind lcov zip)

IMAGE_BASE := $(BUILD)/image/base.tar

$(IMAGE_BASE): | $(BUILD)/packages/mmdebstrap
	echo 'Making a base image with mmdebstrap...'
	mkdir -p $(@D)
	sh grading/image/apt-sources.sh >$(@D)/sources.list
	mmdebstrap --quiet --variant=minbase '' $@ - <$(@D)/sources.list

test-image: $(IMAGE_BASE) | $(BUILD)/packages/buildah ## build both images with buildah, as root, and try every command in them
	sh grading/image/try-images.sh $(call quote,$(abspath $(BUILD))/image)
