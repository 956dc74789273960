#include "batch/standing.h"

#include "batch/lab_result.h"

#include <string.h>

enum standing standing_of(const json_t *result, struct strings *reasons)
{
    tree_texts(json_object_get(result, "batch"), "remarks", reasons);

    size_t i;
    const json_t *lab;
    bool error = false;
    json_array_foreach (json_object_get(result, "labs"), i, lab) {
        const char *message = tree_text(lab, "message");
        if (lab_has_no_score(lab))
            strings_addf(reasons, "%s: %.*s", tree_text(lab, "name"), (int)strcspn(message, "\n"),
                         message);
        error |= lab_has_no_score(lab);
    }
    return error ? STANDING_ERROR : reasons->count > 0 ? STANDING_CHECK : STANDING_GRADED;
}

const char *standing_name(enum standing standing)
{
    static const char *const names[] = {"graded", "check", "error"};
    return names[standing];
}
