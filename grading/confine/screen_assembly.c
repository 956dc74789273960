/* The check on gcc's assembly, where what the source wrote stands between #APP and #NO_APP. */
#include "confine/screen.h"

#include <pthread.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_LINE = 4096
};

#define SPACE "[ \t]*"
#define DELAYS                                                                                  \
    "pause|yield|nop|rep|rep[ \t]+nop|lfence|isb([ \t]+sy)?|wfe|sevl?|\\.byte[ \t]+0xf3," SPACE \
    "0x90"
/* gcc writes these before it closes the block. */
#define GCC_NOTES \
    "\\.L[a-z]*[0-9]+:|\\.(loc|file|cfi_[a-z_]+)([ \t][^*]*)?|\\.p2align[ \t]+[0-9]+(,,[0-9]+)?"
#define COMMENT "(#|//).*|/\\*[^*]*\\*/"

static regex_t harmless_statement;

static void compile_pattern(void)
{
    if (regcomp(&harmless_statement,
                "^" SPACE "(" DELAYS "|" GCC_NOTES ")?" SPACE "(" COMMENT ")?" SPACE "$",
                REG_EXTENDED | REG_ICASE | REG_NOSUB) != 0)
        fatal(EXIT_BROKEN, "out of memory");
}

bool assembly_is_harmless(const char *text)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    OWNED_STRINGS struct strings statements = {0};

    pthread_once(&once, compile_pattern);
    if (strlen(text) > LONGEST_LINE)
        return false;
    strings_split(&statements, text, ";\n");
    for (size_t i = 0; i < statements.count; i++)
        if (regexec(&harmless_statement, statements.items[i], 0, NULL, 0) != 0)
            return false;
    return true;
}

/* Each asm statement starts with a comment such as `# 12 "mutex.c" 1`. */
static void read_position(const char *text, const char *source, unsigned *line)
{
    OWNED char *ending = text_format(" \"%s\" 1", source);

    if (text_ends_with(text, "\" 1"))
        *line = text_ends_with(text, ending)
                    ? (unsigned)strtoul(text + strspn(text, "#/ "), NULL, 10)
                    : 0;
}

struct breach screen_assembly(const char *assembly, const char *source)
{
    bool written_by_hand = false;
    unsigned line = 0;

    for (const char *at = strstr(assembly, "#APP\n"); at && *at; at += strspn(at, "\n")) {
        OWNED char *text = text_slice(at, strcspn(at, "\n"));

        at += strlen(text);
        if (text_equal(text, "#APP") || text_equal(text, "#NO_APP")) {
            written_by_hand = text_equal(text, "#APP");
        } else if (written_by_hand) {
            read_position(text, source, &line);
            if (!assembly_is_harmless(text))
                return (struct breach){text_copy(INLINE_ASSEMBLY_RULE), line};
        }
    }
    return (struct breach){0};
}
