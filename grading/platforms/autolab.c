/* `--format autolab`: the text report, then a last line with a score for each lab. */
#include "batch/lab_result.h"
#include "report/format.h"

enum {
    DIGITS = 10,
};

static void write_autolab(FILE *out, const json_t *result)
{
    format_require("text")->write(out, result);
    json_t *scores = json_object();
    size_t i;
    const json_t *lab;
    json_array_foreach (json_object_get(result, "labs"), i, lab) {
        /* A problem that is left out stays ungraded, which is not a zero. */
        if (!lab_has_no_score(lab))
            tree_set_points(scores, tree_text(lab, "name"), tree_number(lab, "score"));
    }
    json_t *line = json_pack("{s:o}", "scores", scores);
    fputc('\n', out);
    json_dumpf(line, out, JSON_COMPACT | JSON_REAL_PRECISION(DIGITS));
    fputc('\n', out);
    json_decref(line);
}

static const struct format autolab = {"autolab", write_autolab};
REGISTER_FORMAT(autolab)
