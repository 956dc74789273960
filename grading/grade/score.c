#include "grade/score.h"

#include "confine/confine.h"
#include "grade/advice.h"
#include "util/files.h"

#include <stdlib.h>

struct tally {
    size_t passed;
    size_t failed;
    size_t broken; /* the harness gave no verdict */
    bool safe;     /* no safety test failed or broke */
};

bool attempt_is_runnable(const struct attempt *attempt)
{
    return attempt->compiled.folder && attempt->compiled.status == COMPILE_OK;
}

static const char *status_of_record(const json_t *record)
{
    return tree_text_is(record, "status", "misfit") ? "error" : tree_text(record, "status");
}

static struct tally count_verdicts(const struct attempt *attempt)
{
    struct tally tally = {.safe = true};
    for (size_t i = 0; attempt_is_runnable(attempt) && i < attempt->lab->test_count; i++) {
        const char *status = status_of_record(attempt->records[i]);
        const bool failed = text_equal(status, "fail");
        const bool broken = text_equal(status, "error");
        tally.passed += text_equal(status, "pass");
        tally.failed += failed;
        tally.broken += broken;
        tally.safe &= attempt->lab->tests[i].tier != TIER_SAFETY || !(failed || broken);
    }
    return tally;
}

static const char *status_of_lab(const struct attempt *attempt, const struct tally *tally)
{
    static const char *const statuses[] = {
        [COMPILE_NOT_STARTED] = "not_started",
        [COMPILE_BREAKS_RULE] = "fail",
        [COMPILE_REJECTED] = "build_error",
        [COMPILE_ERROR] = "error",
    };
    if (attempt->lab->problem || tally->broken > 0)
        return "error";
    if (attempt->source->text == NULL || attempt->source->untouched)
        return attempt->source->problem ? "build_error" : "not_started";
    if (attempt->compiled.status != COMPILE_OK)
        return statuses[attempt->compiled.status];
    if (tally->failed > 0)
        return "fail";
    return tally->passed > 0 ? "pass" : "skipped";
}

/* A test that could not run here must neither cost a right answer nor reward a wrong one. */
static bool earns_points(const struct lab_test *test, const char *status, const char *lab_status,
                         const struct tally *tally)
{
    if (text_equal(status, "skipped"))
        return text_equal(lab_status, "pass");
    return text_equal(status, "pass") && (test->tier == TIER_SAFETY || tally->safe);
}

static double weigh(const struct lab *lab, unsigned points)
{
    return lab->points ? lab->weight * points / lab->points : 0;
}

static json_t *rule_finding(const struct compiled *compiled)
{
    return json_pack("{ss so ss si s[]}", "kind", "rule", "message", tree_string(compiled->message),
                     "question", "How can you do the same with what the lab's header allows?",
                     "line", (int)compiled->line, "trace");
}

/* How many runs the real kernel gets depends on the machine's load, and the result must not. */
static void drop_varying_counts(json_t *coverage)
{
    for (size_t i = 0; i < json_array_size(coverage); i++) {
        json_t *run = json_array_get(coverage, i);
        if (tree_text_is(run, "engine", "stress")) {
            json_object_del(run, "steps");
            json_object_del(run, "runs");
            tree_set_text(run, "summary", "seeded runs on the real kernel");
        }
    }
}

static void copy_record(json_t *test, const json_t *record)
{
    static const char *const fields[] = {"reason", "finding", "coverage", "notes", "output"};
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        json_t *value = json_object_get(record, fields[i]);
        if (value)
            json_object_set(test, fields[i], value);
    }
    drop_varying_counts(json_object_get(test, "coverage"));
}

/* Adds the test to the lab, and returns the points that it earns. */
static unsigned add_test(const struct grade_request *request, const struct attempt *attempt,
                         size_t index, json_t *lab)
{
    const struct lab_test *about = &attempt->lab->tests[index];
    const struct tally tally = count_verdicts(attempt);
    const char *lab_status = status_of_lab(attempt, &tally);
    const json_t *record = attempt_is_runnable(attempt) ? attempt->records[index] : NULL;
    const char *status = record ? status_of_record(record) : lab_status;
    const bool earned = earns_points(about, status, lab_status, &tally);

    json_t *test = json_object();
    tree_set_text(test, "name", about->name);
    tree_set_text(test, "title", about->title);
    tree_set_text(test, "tier", about->tier == TIER_SAFETY ? "safety" : "efficiency");
    tree_set_text(test, "status", status);
    tree_set_points(test, "score", earned ? weigh(attempt->lab, about->points) : 0);
    tree_set_points(test, "max_score", weigh(attempt->lab, about->points));
    copy_record(test, record);
    if (text_equal(status, "pass") && !earned)
        tree_set_text(test, "reason", "Efficiency earns points once every safety test passes.");
    if (attempt->compiled.status == COMPILE_BREAKS_RULE)
        json_object_set_new(test, "finding", rule_finding(&attempt->compiled));
    if (json_object_get(test, "finding"))
        advice_complete_finding(request, attempt->lab, record ? about->name : NULL, attempt->source,
                                json_object_get(test, "finding"));
    tree_append(lab, "tests", test);
    return earned ? about->points : 0;
}

static const char *message_of(const struct attempt *attempt, const char *status)
{
    if (attempt->lab->problem)
        return attempt->lab->problem;
    if (attempt->source->problem)
        return attempt->source->problem;
    if (text_equal(status, "not_started"))
        return attempt->source->note;
    for (size_t i = 0; attempt_is_runnable(attempt) && i < attempt->lab->test_count; i++)
        if (text_equal(status_of_record(attempt->records[i]), status) &&
            json_object_get(attempt->records[i], "reason"))
            return tree_text(attempt->records[i], "reason");
    return attempt->compiled.message;
}

static void describe_source(const struct grade_request *request, const struct attempt *attempt,
                            const char *status, json_t *lab)
{
    const struct source *source = attempt->source;
    const char *message = message_of(attempt, status);
    if (source->shown)
        tree_set_text(lab, "file", source->shown);
    if (source->path && !request->portable) {
        OWNED char *path = path_for_display(source->path);
        tree_set_text(lab, "path", path);
    }
    if (message)
        tree_set_text(lab, "message", message);
    if (attempt->compiled.warnings && (text_equal(status, "pass") || text_equal(status, "fail")))
        tree_set_text(lab, "warnings", attempt->compiled.warnings);
    if (source->text && (text_equal(status, "fail") || text_equal(status, "build_error")))
        tree_set_text(lab, "source", source->text);
}

json_t *score_lab(const struct grade_request *request, const struct attempt *attempt)
{
    const struct lab *about = attempt->lab;
    const struct tally tally = count_verdicts(attempt);
    const char *status = status_of_lab(attempt, &tally);
    json_t *lab = json_pack("{so si so ss si si s[]}", "name", tree_string(about->name), "number",
                            (int)about->number, "title", tree_string(about->title), "status",
                            status, "score", 0, "max_score", 0, "tests");
    unsigned earned = 0;
    for (size_t i = 0; i < about->test_count; i++)
        earned += add_test(request, attempt, i, lab);
    tree_set_points(lab, "score", weigh(about, earned));
    tree_set_points(lab, "max_score", about->weight);
    describe_source(request, attempt, status, lab);
    return lab;
}

json_t *grade_total(const struct course *course, json_t *labs)
{
    double score = 0;
    double max_score = 0;
    for (size_t i = 0; i < json_array_size(labs); i++) {
        score += tree_number(json_array_get(labs, i), "score");
        max_score += tree_number(json_array_get(labs, i), "max_score");
    }
    json_t *result = json_pack("{si so}", "version", 1, "course", tree_string(course->title));
    tree_set_points(result, "score", score);
    tree_set_points(result, "max_score", max_score);
    json_object_set_new(result, "confinement", confinement_report());
    json_object_set_new(result, "labs", labs);
    advice_add_next(&(struct grade_request){.course = course, .portable = true}, result);
    return result;
}

enum exit_status grade_exit_status(const json_t *result, bool require_all)
{
    const json_t *labs = json_object_get(result, "labs");
    enum exit_status status = EXIT_PASSED;
    for (size_t i = 0; i < json_array_size(labs); i++) {
        const json_t *lab = json_array_get(labs, i);
        if (tree_text_is(lab, "status", "error"))
            return EXIT_BROKEN;
        if (tree_text_is(lab, "status", "fail") || tree_text_is(lab, "status", "build_error") ||
            (require_all && tree_text_is(lab, "status", "not_started")))
            status = EXIT_FAILED;
    }
    return status;
}
