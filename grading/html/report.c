/* `--format html`: the result as data, and the script that shows it. */
#include "html/assets.h"
#include "html/html.h"
#include "report/format.h"

/* With no "<" in it, nothing in the data can end the element that holds it. */
static void write_data(FILE *out, const json_t *result)
{
    OWNED char *data = json_dumps(result, JSON_COMPACT);
    if (data == NULL)
        fatal(EXIT_BROKEN, "out of memory");
    fputs("<script type=\"application/json\" id=\"result\">", out);
    for (const char *at = data; *at; at++) {
        if (*at == '<')
            fputs("\\u003c", out);
        else
            fputc(*at, out);
    }
    fputs("</script>\n", out);
}

/* Course sites and mail programs often show a page without its scripts. */
static void write_plain_report(FILE *out, const json_t *result)
{
    OWNED char *text = format_render(format_require("text"), result);
    fputs("<pre id=\"plain\">", out);
    html_write_text(out, text);
    fputs("</pre>\n", out);
}

static void write_html(FILE *out, const json_t *result)
{
    html_begin(out, "futexlab report", asset_report_style);
    write_plain_report(out, result);
    write_data(out, result);
    fprintf(out, "<script>\n\"use strict\";\n%s</script>\n", asset_report_script);
    html_end(out);
}

static const struct format html = {"html", write_html};
REGISTER_FORMAT(html)
