/* `--format gradescope`: results.json. */
#include "platforms/feedback.h"
#include "report/format.h"

enum {
    ROOM = 2 << 20,
};

static json_t *describe(const struct feedback *feedback)
{
    json_t *test = json_object();
    tree_set_text(test, "name", feedback->title);
    tree_set_points(test, "score", feedback->score);
    tree_set_points(test, "max_score", feedback->max_score);
    bool full = feedback->verdict != VERDICT_FAILED && feedback->score >= feedback->max_score;
    tree_set_text(test, "status", full ? "passed" : "failed");
    if (*feedback->detail)
        tree_set_text(test, "output", feedback->detail);
    return test;
}

static void write_gradescope(FILE *out, const json_t *result)
{
    /* Gradescope would otherwise read a student's words as HTML. */
    json_t *results = json_pack("{s:s, s:s, s:s}", "output_format", "text", "test_output_format",
                                "text", "test_name_format", "text");
    tree_set_points(results, "score", tree_number(result, "score"));
    OWNED char *overview = feedback_overview(result);
    tree_set_text(results, "output", overview);
    json_object_set_new(results, "tests", json_array());
    struct feedback_list list = feedback_collect(result, ROOM);
    for (size_t i = 0; i < list.count; i++)
        tree_append(results, "tests", describe(&list.items[i]));
    OWNED char *text = tree_dump(results);
    fputs(text, out);
    feedback_free(&list);
    json_decref(results);
}

static const struct format gradescope = {"gradescope", write_gradescope};
REGISTER_FORMAT(gradescope)
