#include "report/page.h"

#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    USUAL_WIDTH = 80,
    LEAST_WIDTH = 60,
    MOST_WIDTH = 140,
    BAR_WIDTH = 24,
};

bool page_is_terminal(FILE *out)
{
    const char *type = getenv("TERM");
    return isatty(fileno(out)) && !(type && text_equal(type, "dumb"));
}

struct page page_for(FILE *out)
{
    struct page page = {.out = out, .width = USUAL_WIDTH};
    const char *plain = getenv("NO_COLOR");
    struct winsize size;
    if (!page_is_terminal(out))
        return page;
    page.colour = plain == NULL || *plain == '\0';
    if (ioctl(fileno(out), TIOCGWINSZ, &size) == 0 && size.ws_col >= LEAST_WIDTH)
        page.width = size.ws_col < MOST_WIDTH ? size.ws_col : MOST_WIDTH;
    return page;
}

void page_print(const struct page *page, enum style style, const char *format, ...)
{
    static const char *const codes[] = {
        [STYLE_BOLD] = "1",   [STYLE_DIM] = "2",     [STYLE_GOOD] = "32",
        [STYLE_BAD] = "1;31", [STYLE_NOTICE] = "33",
    };
    va_list arguments;
    va_start(arguments, format);
    OWNED char *text = text_vformat(format, arguments);
    va_end(arguments);
    OWNED char *printable = text_printable(text);
    if (page->colour && style != STYLE_PLAIN)
        fprintf(page->out, "\033[%sm%s\033[0m", codes[style], printable);
    else
        fputs(printable, page->out);
}

/* A word that is too long, such as a path, stays whole so that it can be copied. */
static size_t first_line_size(const char *text, size_t width)
{
    const size_t whole = strcspn(text, "\n");
    size_t size = text_prefix_size(text, width);
    if (size >= whole)
        return whole;
    while (size > 0 && text[size] != ' ')
        size--;
    return size > 0 ? size : strcspn(text, " \n");
}

void page_wrap(const char *text, size_t width, struct strings *lines)
{
    while (*(text += strspn(text, " \n"))) {
        const size_t size = first_line_size(text, width);
        strings_addf(lines, "%.*s", (int)size, text);
        text += size;
    }
}

void page_paragraph(const struct page *page, enum style style, size_t indent, const char *format,
                    ...)
{
    va_list arguments;
    va_start(arguments, format);
    OWNED char *text = text_vformat(format, arguments);
    va_end(arguments);
    OWNED char *printable = text_printable(text);
    OWNED_STRINGS struct strings lines = {0};
    page_wrap(printable, page->width - indent, &lines);
    for (size_t i = 0; i < lines.count; i++) {
        page_print(page, style, "%*s%s", (int)indent, "", lines.items[i]);
        fputc('\n', page->out);
    }
}

void page_lines(const struct page *page, const char *prefix, const char *text)
{
    OWNED_STRINGS struct strings lines = {0};
    strings_add_lines(&lines, text);
    for (size_t i = 0; i < lines.count; i++)
        page_print(page, STYLE_PLAIN, "%s%s\n", prefix, lines.items[i]);
}

void page_progress(size_t done, size_t total, const char *label)
{
    char bar[BAR_WIDTH + 1] = "";
    if (!page_is_terminal(stderr))
        return;
    if (done >= total) {
        fputs("\r\033[K", stderr);
        return;
    }
    memset(bar, '#', BAR_WIDTH * done / total);
    fprintf(stderr, "\r\033[K[%-*s] %zu/%zu %.20s", BAR_WIDTH, bar, done, total, label);
}
