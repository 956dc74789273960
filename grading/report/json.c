#include "report/format.h"

static void write_json(FILE *out, const json_t *result)
{
    OWNED char *text = tree_dump(result);
    fputs(text, out);
}

static const struct format json = {"json", write_json};
REGISTER_FORMAT(json)
