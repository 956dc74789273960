/* `--format prairielearn`: the external grader's results.json. */
#include "platforms/feedback.h"
#include "report/format.h"

enum {
    ROOM = 300 << 10, /* the file may hold 1 MB, and escapes can double a text */
};

static json_t *describe(const struct feedback *feedback)
{
    json_t *test = json_object();
    tree_set_text(test, "name", feedback->title);
    tree_set_points(test, "points", feedback->score);
    tree_set_points(test, "max_points", feedback->max_score);
    if (*feedback->detail)
        tree_set_text(test, "output", feedback->detail);
    return test;
}

/* What is not gradable costs no attempt: the grader's fault, or nothing that could be run. */
static bool is_gradable(const json_t *result)
{
    return labs_with_status(result, "error") + labs_with_status(result, "skipped") == 0 &&
           labs_with_status(result, "pass") + labs_with_status(result, "fail") > 0;
}

static void write_prairielearn(FILE *out, const json_t *result)
{
    bool gradable = is_gradable(result);
    json_t *results = json_pack("{s:b}", "gradable", gradable);
    double most = tree_number(result, "max_score");
    if (gradable)
        json_object_set_new(results, "score",
                            json_real(most > 0 ? tree_number(result, "score") / most : 0));
    OWNED char *overview = feedback_overview(result);
    struct feedback_list list = feedback_collect(result, ROOM);
    for (size_t i = 0; i < list.count; i++) {
        const struct feedback *feedback = &list.items[i];
        if (gradable)
            tree_append(results, "tests", describe(feedback));
        else if (*feedback->detail)
            text_extend(&overview, "\n%s\n%s\n", feedback->title, feedback->detail);
    }
    tree_set_text(results, "output", overview);
    OWNED char *text = tree_dump(results);
    fputs(text, out);
    feedback_free(&list);
    json_decref(results);
}

static const struct format prairielearn = {"prairielearn", write_prairielearn};
REGISTER_FORMAT(prairielearn)
