/* The names that Canvas and Moodle give to files. */
#include "batch/sender.h"
#include "tests/support/unit.h"

#include <stdlib.h>
#include <string.h>

static void assert_parses(const char *name, const char *expected)
{
    static const char *const sites[] = {"none", "canvas", "moodle"};
    struct sender sender = sender_parse(name);
    OWNED char *got = text_copy(sites[sender.site]);
    const struct name_part parts[] = {sender.name, sender.id, sender.file};
    for (size_t i = 0; i < COUNT_OF(parts) && sender.site != SITE_NONE; i++)
        text_extend(&got, "|%.*s", (int)parts[i].length, parts[i].start);
    text_extend(&got, "%s", sender.late ? "|late" : "");
    assert_string_equal(got, expected);
}

UNIT_TEST(canvas_names)
{
    assert_parses("lastfirst_12_345_mutex3.c", "canvas|lastfirst|12|mutex3.c");
    assert_parses("lastfirst_LATE_12_345_mutex3-1.c", "canvas|lastfirst|12|mutex3-1.c|late");
    assert_parses("last_first_12_345_my work.zip", "canvas|last_first|12|my work.zip");
    assert_parses("anon_aB3xY_345_a.c", "canvas|anon|aB3xY|a.c");
    assert_parses("LATE_anon_aB3xY_345_a.c", "canvas|anon|aB3xY|a.c|late");
    assert_parses("lastfirst_12_text.html", "canvas|lastfirst|12|text.html");
    assert_parses("lastfirst_LATE_12_link.html", "canvas|lastfirst|12|link.html|late");
}

UNIT_TEST(moodle_names)
{
    assert_parses("First Läst_77_assignsubmission_file", "moodle|First Läst|77|");
    assert_parses("First Last_77_assignsubmission_file_", "moodle|First Last|77|");
    assert_parses("First Last_77_assignsubmission_file_a_b.c", "moodle|First Last|77|a_b.c");
    assert_parses("First Last_77_assignsubmission_onlinetext_", "moodle|First Last|77|");
}

UNIT_TEST(other_names)
{
    const char *names[] = {"", "_", "mutex3.c", "team_1.zip", "a_1_2", "a_1_2_", "a_b_2_c.c"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_parses(names[i], "none");
}

/* Whatever a student calls a file, it stays that student's. */
UNIT_TEST(own_name_cannot_change_the_sender)
{
    static const char *const pieces[] = {
        "_", "9", "LATE_", "anon_", "x", "text.html", "_assignsubmission_file_"};
    unsigned seed = 1;
    for (int round = 0; round < 5000; round++) {
        OWNED char *own = NULL;
        for (int count = 1 + rand_r(&seed) % 8; count > 0; count--)
            text_extend(&own, "%s", pieces[(size_t)rand_r(&seed) % COUNT_OF(pieces)]);
        OWNED char *canvas = text_format("name_12_345_%s", own);
        OWNED char *as_canvas = text_format("canvas|name|12|%s", own);
        assert_parses(canvas, as_canvas);
        OWNED char *moodle = text_format("A B_7_assignsubmission_file_%s", own);
        OWNED char *as_moodle = text_format("moodle|A B|7|%s", own);
        assert_parses(moodle, as_moodle);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(canvas_names),
        cmocka_unit_test(moodle_names),
        cmocka_unit_test(other_names),
        cmocka_unit_test(own_name_cannot_change_the_sender),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
