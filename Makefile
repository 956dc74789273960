# The ways in. Each area keeps its own rules in a .mk file beside its code.
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:

BUILD ?= build
ifeq ($(origin CC),default)
CC := gcc
endif
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wundef
COMPILE = $(CC) -std=gnu11 -D_GNU_SOURCE $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP

.PHONY: all
all:

include $(wildcard harness/*.mk harness/*/*.mk grading/*.mk grading/*/*.mk)
