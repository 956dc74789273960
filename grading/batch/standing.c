#include "batch/standing.h"

#include "batch/lab_result.h"

#include <string.h>

enum standing standing_of(const json_t *result, struct strings *reasons)
{
    size_t i;
    const json_t *item;
    json_array_foreach (json_object_get(json_object_get(result, "batch"), "remarks"), i, item)
        strings_add(reasons, json_string_value(item));

    bool error = false;
    json_array_foreach (json_object_get(result, "labs"), i, item) {
        const char *message = tree_text(item, "message");
        if (lab_has_no_score(item))
            strings_addf(reasons, "%s: %.*s", tree_text(item, "name"), (int)strcspn(message, "\n"),
                         message);
        error |= lab_has_no_score(item);
    }
    return error ? STANDING_ERROR : reasons->count > 0 ? STANDING_CHECK : STANDING_GRADED;
}

const char *standing_name(enum standing standing)
{
    static const char *const names[] = {"graded", "check", "error"};
    return names[standing];
}
