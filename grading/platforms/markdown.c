/* `--format markdown`: a CI job's summary. */
#include "platforms/feedback.h"
#include "report/format.h"
#include "report/result.h"
#include "util/strings.h"

#include <ctype.h>

enum {
    ROOM = 180 << 10, /* GitHub takes 1 MiB, and indenting can make a text five times as long */
};

static void write_inline(FILE *out, const char *text)
{
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if (ispunct(*at))
            fputc('\\', out);
        fputc(*at == '\n' ? ' ' : *at, out);
    }
}

/* Indented rather than fenced, because no text can end such a block. */
static void write_verbatim(FILE *out, const char *text)
{
    OWNED_STRINGS struct strings lines = {0};
    strings_add_lines(&lines, text);
    fputc('\n', out);
    for (size_t i = 0; i < lines.count; i++)
        fprintf(out, "    %s\n", lines.items[i]);
}

static void write_row(FILE *out, const json_t *lab)
{
    OWNED char *status = text_copy(tree_text(lab, "status"));
    OWNED char *score = result_score(lab);
    text_replace(&status, "_", " ");
    fputs("| ", out);
    write_inline(out, tree_text(lab, "name"));
    fprintf(out, " | %s | %s |\n", status, score);
}

/* A lab that is not started may have a message: that its file has the wrong name. */
static bool needs_explaining(const struct feedback *feedback)
{
    return feedback->verdict == VERDICT_FAILED || feedback->verdict == VERDICT_ERROR ||
           (tree_text_is(feedback->lab, "status", "not_started") &&
            *tree_text(feedback->lab, "message"));
}

static void write_markdown(FILE *out, const json_t *result)
{
    OWNED char *score = result_score(result);
    fprintf(out, "## futexlab: %s\n\n| Lab | Status | Score |\n|---|---|--:|\n", score);
    size_t i;
    const json_t *lab;
    json_array_foreach (json_object_get(result, "labs"), i, lab)
        write_row(out, lab);
    OWNED char *overview = feedback_overview(result);
    write_verbatim(out, overview);

    struct feedback_list list = feedback_collect(result, ROOM);
    for (i = 0; i < list.count; i++) {
        if (!needs_explaining(&list.items[i]))
            continue;
        fputs("\n### ", out);
        write_inline(out, list.items[i].title);
        fputc('\n', out);
        write_verbatim(out, list.items[i].detail);
    }
    feedback_free(&list);
}

static const struct format markdown = {"markdown", write_markdown};
REGISTER_FORMAT(markdown)
