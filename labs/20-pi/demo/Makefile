# Shows priority inversion, and whether the lock in SOLUTION cures it.
SOLUTION ?= ../pi.c
COURSE ?= ../../..

.PHONY: run
run:
	@folder=$$(mktemp -d) && trap 'rm -rf "$$folder"' EXIT && \
	$(CC) -std=gnu11 -D_GNU_SOURCE= -O2 -pthread -I$(COURSE)/harness/include -I.. \
		inversion.c $(SOLUTION) -o "$$folder/inversion" && "$$folder/inversion"
