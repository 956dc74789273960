#include "html/html.h"

#include "html/assets.h"
#include "util/text.h"

#include <string.h>

void html_write_text(FILE *out, const char *text)
{
    OWNED char *printable = text_printable(text);
    for (const char *at = printable; *at; at++) {
        if (strchr("&<>\"'", *at))
            fprintf(out, "&#%d;", *at);
        else
            fputc(*at, out);
    }
}

void html_begin(FILE *out, const char *title, const char *style)
{
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
          "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n<title>",
          out);
    html_write_text(out, title);
    fprintf(out, "</title>\n<style>\n%s%s</style>\n</head>\n<body>\n", asset_page_style, style);
}

void html_end(FILE *out)
{
    fputs("</body>\n</html>\n", out);
}
