/* The names and the bytes of files that people send. */
#include "submission/names.h"
#include "batch/sender.h"
#include "submission/submission.h"
#include "util/encoding.h"
#include "util/tree.h"

#include <assert.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void check_part(struct name_part part, const char *name)
{
    assert(part.length == 0 ||
           (part.start >= name && part.start + part.length <= name + strlen(name)));
}

static void check_unicode(const char *text)
{
    json_t *string = json_string(text);
    assert(string);
    json_decref(string);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    OWNED char *name = text_slice((const char *)bytes, size);
    const struct sender sender = sender_parse(name);
    check_part(sender.name, name);
    check_part(sender.id, name);
    check_part(sender.file, name);

    const bool fits = submission_name_fits(name, "mutex3");
    if (fits || name_resembles(name, "mutex3"))
        assert(strcasestr(name, "mutex3"));
    assert(!fits || !submission_name_fits(name, "mutex2"));

    OWNED char *printable = text_printable(name);
    OWNED char *decoded = encoding_decode((const char *)bytes, size);
    check_unicode(printable);
    check_unicode(decoded ? decoded : "");
    assert(!strpbrk(printable, "\033\r") && !(decoded && strchr(decoded, '\r')));
    return 0;
}
