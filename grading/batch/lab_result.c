#include "batch/lab_result.h"

json_t *lab_result_find(const json_t *result, const struct lab *lab)
{
    size_t i;
    json_t *node;
    json_array_foreach (json_object_get(result, "labs"), i, node) {
        if (tree_text_is(node, "name", lab->name))
            return node;
    }
    return NULL;
}

json_t *lab_result_error(const struct lab *lab, const char *message)
{
    json_t *node = json_pack("{s:s, s:i, s:s, s:i, s:[]}", "name", lab->name, "number", lab->number,
                             "status", "error", "score", 0, "tests");
    tree_set_text(node, "title", lab->title);
    tree_set_points(node, "max_score", lab->weight);
    tree_set_text(node, "message", message);
    return node;
}

bool lab_has_no_score(const json_t *lab)
{
    return tree_text_is(lab, "status", "error") || tree_text_is(lab, "status", "skipped");
}
