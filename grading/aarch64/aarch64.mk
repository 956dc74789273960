# Builds everything for aarch64, and grades with it under qemu-user.

.PHONY: test-aarch64

ARM_BUILD := $(abspath $(BUILD))/aarch64
ARM_ROOT := $(abspath $(BUILD))/aarch64-root
ARM_LIBS := $(ARM_ROOT)/usr/lib/aarch64-linux-gnu:$(ARM_ROOT)/lib/aarch64-linux-gnu
ARM_CC := aarch64-linux-gnu-gcc
# The programs name their own loader and libraries: qemu's -L would also hide the machine's /usr.
ARM_LDFLAGS := --sysroot=$(ARM_ROOT) -Wl,-rpath-link,$(ARM_LIBS),--disable-new-dtags,-rpath,$(ARM_LIBS) \
	-Wl,--dynamic-linker=$(ARM_ROOT)/lib/aarch64-linux-gnu/ld-linux-aarch64.so.1
ARM_FUTEXLAB := FUTEXLAB_ROOT=$(call quote,$(CURDIR)) FUTEXLAB_BUILD=$(ARM_BUILD) FUTEXLAB_CC=$(ARM_CC) \
	FUTEXLAB_LAUNCHER=qemu-aarch64 qemu-aarch64 $(ARM_BUILD)/futexlab
ARM_TOOLS := $(addprefix $(BUILD)/packages/,gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user)

# The arm64 libraries are only unpacked: the machine's own packages and architectures stay as they are.
$(ARM_ROOT).done: grading/setup/setup.mk | $(BUILD)/packages/mmdebstrap
	echo 'Unpacking the arm64 libraries in $(ARM_ROOT)...'
	rm -rf $(ARM_ROOT)
	sh grading/image/apt-sources.sh >$(ARM_ROOT).list
	mmdebstrap --quiet --mode=chrootless --variant=extract --architectures=arm64 \
		--include='$(filter lib%,$(STUDENT_PACKAGES))' '' $(ARM_ROOT) - <$(ARM_ROOT).list
	touch $@

test-aarch64: $(ARM_ROOT).done | $(ARM_TOOLS) ## cross-build, and grade the references under qemu-user [LAB=]
	$(MAKE) BUILD=$(ARM_BUILD) SETUP=no CC=$(ARM_CC) AR=aarch64-linux-gnu-ar CPPFLAGS=--sysroot=$(ARM_ROOT) \
		LDFLAGS='$(ARM_LDFLAGS)' $(ARM_BUILD)/futexlab harness
	$(ARM_FUTEXLAB) grade --submission=solutions --require-all $(call option,lab,LAB)
	$(ARM_FUTEXLAB) grade --submission=solutions/05-caslock/wrong/retakes_as_one.c | grep '^lost wakeup'
	$(ARM_FUTEXLAB) grade --submission=solutions/02-spinlock/wrong/ticket_wraps_at_16_bits.c --lab=spinlock | \
		grep '^two holders'
	$(ARM_FUTEXLAB) grade --submission=solutions/21-robust/wrong/no_barrier_after_store.c --lab=robust | \
		grep '^deadlock'
