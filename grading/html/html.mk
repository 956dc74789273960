# The HTML report.

.PHONY: report test-browser

REPORT_SCRIPTS := $(addprefix grading/html/,dom.js source.js timeline.js report.js)

# $(call embed,name,files) prints the files as one C string.
embed = echo 'const char $(1)[] = ""'; \
	od -An -v -to1 $(2) | sed 's/ /\\/g; s/.*/"&"/'; echo ';'

$(BUILD)/grading/html/assets.c: grading/html/page.css grading/html/report.css $(REPORT_SCRIPTS)
	@mkdir -p $(@D)
	{ $(call embed,asset_page_style,grading/html/page.css); \
	  $(call embed,asset_report_style,grading/html/report.css); \
	  $(call embed,asset_report_script,$(REPORT_SCRIPTS)); } >$@

$(BUILD)/grading/html/assets.o: $(BUILD)/grading/html/assets.c grading/html/assets.h
	$(COMPILE) -include grading/html/assets.h -c $< -o $@

$(GRADING_PROGRAMS): $(BUILD)/grading/html/assets.o

REPORT = $(or $(value OUTPUT),report.html)

# A failing lab is what the report is for, so it does not fail the target.
report: $(FOR_GRADING) ## grade into one HTML page with timelines [LAB= OUTPUT=report.html]
	$(FUTEXLAB) grade $(WHICH_WORK) $(call option,engine,ENGINE) --format=html \
		--output=$(call quote,$(REPORT)) || [ $$? = 1 ]
	printf 'Open %s in a browser.\n' $(call quote,$(REPORT))

test-browser: $(FOR_GRADING) | $(BUILD)/packages/chromium ## test the HTML report in headless Chromium
	BUILD=$(call quote,$(BUILD)) sh grading/html/browser/run.sh
