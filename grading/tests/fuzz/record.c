/* Whatever a runner writes as its record is scored and goes through any writer unharmed. */
#include "grade/record.h"
#include "grade/score.h"
#include "report/format.h"

#include <assert.h>
#include <stdint.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static char name[] = "lab";
static char code[] = "one\ntwo\nthree\n";
static struct lab_test test = {name, name, 1, TIER_SAFETY};
static struct lab lab = {.id = name,
                         .name = name,
                         .title = name,
                         .tests = &test,
                         .test_count = 1,
                         .points = 1,
                         .weight = 1};
static const struct course course = {.title = name, .labs = &lab, .lab_count = 1};

static void write_as(const char *format, const json_t *result)
{
    OWNED char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    format_require(format)->write(out, result);
    fclose(out);
    assert(strlen(text) == size && !strchr(text, '\033'));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const formats[] = {"text",    "json",       "ktap",
                                          "junit",   "html",       "markdown",
                                          "autolab", "gradescope", "prairielearn"};
    OWNED char *text = text_slice((const char *)bytes, size);
    const struct source source = {.shown = name, .text = code};
    const struct compiled compiled = {.folder = name};
    json_t *record = record_read(&(struct run_request){.compiled = &compiled, .test = name},
                                 &(struct spawn_result){.output = text, .record = text});
    const bool passed = tree_text_is(record, "status", "pass");

    json_t *scored = score_lab(&(struct grade_request){.course = &course, .portable = true},
                               &(struct attempt){&lab, &source, compiled, &record});
    json_t *result = grade_total(&course, json_pack("[o]", scored));
    assert(tree_number(result, "score") == passed);
    /* Writing takes most of the time, so each input gets one writer. A space more gets the next. */
    write_as(formats[size % COUNT_OF(formats)], result);
    json_decref(result);
    json_decref(record);
    return 0;
}
