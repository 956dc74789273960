# The search's speed, beside Spin's.

SEARCH_BENCH := $(BUILD)/grading/proof/search/tests.so

$(SEARCH_BENCH): grading/proof/search/scenarios.c $(BUILD)/labs/libcommon.a
	@mkdir -p $(@D)
	$(COMPILE) -fPIC -shared -Iharness/include $< \
		$(BUILD)/labs/libcommon.a -Wl,-z,now,-Bsymbolic $(LDFLAGS) -o $@

.PHONY: bench-search
bench-search: $(BUILD)/futexlab-run $(SEARCH_BENCH) $(BUILD)/harness/wraps.options | $(BUILD)/packages/spin ## time the explorer beside Spin [ROUNDS=]
	BUILD=$(call quote,$(BUILD)) bash grading/proof/search/beside_spin.sh
