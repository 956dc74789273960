#include "batch/sender.h"

#include <string.h>

#define DIGITS "0123456789"
#define LOWER "abcdefghijklmnopqrstuvwxyz"
#define UPPER "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

static struct name_part between(const char *start, const char *end)
{
    return (struct name_part){start, (size_t)(end - start)};
}

static struct name_part rest(const char *start)
{
    return (struct name_part){start, strlen(start)};
}

/* What follows a run of `alphabet` and an underscore, or NULL. */
static const char *after_field(const char *text, const char *alphabet)
{
    size_t length = strspn(text, alphabet);
    return length > 0 && text[length] == '_' ? text + length + 1 : NULL;
}

static const char *after_word(const char *text, const char *word)
{
    return strncmp(text, word, strlen(word)) == 0 ? text + strlen(word) : NULL;
}

/* Moodle turns the underscores of a person's name into spaces. So the prefix has exactly one, and
 * a student cannot pose as another by the name of a file. */
static struct sender parse_moodle(const char *name)
{
    const char *underscore = strchr(name, '_');
    const char *marker = underscore ? after_field(underscore + 1, DIGITS) : NULL;
    const char *plugin = marker ? after_word(marker, "assignsubmission_") : NULL;
    if (!plugin || underscore == name)
        return (struct sender){0};
    const char *end = plugin + strspn(plugin, LOWER DIGITS);
    if (end == plugin || (*end != '\0' && *end != '_'))
        return (struct sender){0};
    return (struct sender){
        .site = SITE_MOODLE,
        .name = between(name, underscore),
        .id = between(underscore + 1, marker - 1),
        .file = rest(*end ? end + 1 : end),
    };
}

/* Reads "ID_ATTACHMENT_file", or what Canvas makes of an answer typed into the page. */
static bool parse_canvas_tail(const char *id, const char *alphabet, struct sender *sender)
{
    const char *attachment = after_field(id, alphabet);
    if (!attachment)
        return false;
    bool typed = strcmp(attachment, "text.html") == 0 || strcmp(attachment, "link.html") == 0;
    const char *file = typed ? attachment : after_field(attachment, DIGITS);
    if (!file || !*file)
        return false;
    *sender = (struct sender){SITE_CANVAS, .id = between(id, attachment - 1), .file = rest(file)};
    return true;
}

/* The first place that fits wins, because all that follows it is the student's to choose. */
static struct sender parse_canvas(const char *name)
{
    struct sender sender = {0};
    const char *late = after_word(name, "LATE_");
    const char *anonymous = late ? late : name;
    const char *id = after_word(anonymous, "anon_");
    if (id && parse_canvas_tail(id, DIGITS LOWER UPPER, &sender)) {
        sender.name = between(anonymous, id - 1);
        sender.late = late != NULL;
        return sender;
    }
    for (const char *end = strchr(name, '_'); end; end = strchr(end + 1, '_')) {
        late = after_word(end, "_LATE_");
        if (parse_canvas_tail(late ? late : end + 1, DIGITS, &sender)) {
            sender.name = between(name, end);
            sender.late = late != NULL;
            break;
        }
    }
    return sender;
}

struct sender sender_parse(const char *name)
{
    struct sender sender = parse_moodle(name);
    return sender.site != SITE_NONE ? sender : parse_canvas(name);
}

const char *site_name(enum site site)
{
    static const char *const names[] = {"", "Canvas", "Moodle"};
    return names[site];
}
