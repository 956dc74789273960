#include "compile/barriers.h"

#include "confine/tokens.h"
#include "util/text.h"

/* These may hold a store in place, yet call no hook. */
static bool may_order_unseen(const struct token *word)
{
    const size_t mark = text_starts_with(word->text, "__") ? 2 : 0;
    static const char *const beginnings[] = {
        "volatile", "asm",           "noinline", "noipa", "optimize",
        "weak",     "builtin_ia32_", "_mm_",     "pause",
    };

    for (size_t i = 0; i < COUNT_OF(beginnings); i++)
        if (text_starts_with(word->text + mark, beginnings[i]))
            return true;
    return false;
}

bool barriers_are_visible(const char *preprocessed)
{
    struct token_reader reader = {.at = preprocessed};
    unsigned open_headers = 0;

    for (struct token token; (token = token_next(&reader)).kind != TOKEN_END;) {
        open_headers += token.enters;
        open_headers -= token.leaves && open_headers > 0;
        if (open_headers == 0 && token.kind == TOKEN_WORD && may_order_unseen(&token))
            return false;
    }
    return true;
}
