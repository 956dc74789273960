# The lock benchmark. It shares no code with the engines, so nothing of theirs is measured.

BENCH_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(filter-out %/compare_hammer.c,$(wildcard harness/bench/*.c)))

$(BUILD)/futexlab-bench: $(BENCH_OBJECTS)
	$(CC) $(CFLAGS) $^ $(LDFLAGS) -Wl,--export-dynamic-symbol=futexlab_todo -ldl -pthread -o $@

all: $(BUILD)/futexlab-bench
