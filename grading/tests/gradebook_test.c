/* Filling in a Canvas export or a Moodle worksheet. */
#include "batch/gradebook.h"
#include "batch/sheet.h"
#include "process/scratch.h"
#include "tests/support/unit.h"
#include "util/files.h"

#include <string.h>

#define CANVAS_TOP                                                     \
    "Student,ID,SIS Login ID,Section,Quiz (7),Locks (8),Final Score\n" \
    ",,,,Manual Posting,,\n"                                           \
    "    Points Possible,,,,5.00,50.00,(read only)\n"

static struct gradebook *open_bytes(const char *bytes, size_t size, const char *column)
{
    char *folder = scratch_create();
    OWNED char *path = text_format("%s/export.csv", folder);
    assert_true(file_write(path, bytes, size));
    struct gradebook *book = gradebook_open(path, column);
    scratch_remove(folder);
    return book;
}

static struct gradebook *open_text(const char *text, const char *column)
{
    return open_bytes(text, strlen(text), column);
}

static const char *site;

/* Returns why it was not entered, or "". */
static const char *enter(struct gradebook *book, const char *name, const char *id, int out_of_30)
{
    json_t *result = json_pack("{s:i, s:i, s:{s:s, s:s, s:s}}", "score", out_of_30, "max_score", 30,
                               "batch", "name", name, "id", id, "site", site);
    const char *problem = gradebook_enter(book, result);
    json_decref(result);
    return problem ? problem : "";
}

static void assert_filled(struct gradebook *book, const char *expected)
{
    OWNED char *text = gradebook_dump(book);
    assert_string_equal(text, expected);
    gradebook_free(book);
}

UNIT_TEST(canvas_changes_one_column)
{
    site = "Canvas";
    const char *columns[] = {"locks", "8", "Locks (8)"};
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        struct gradebook *book = open_text(CANVAS_TOP "\"One, \"\"S\"\"\",11,s1,A,-2,,1\n"
                                                      "Two,12,s2@example.org,A,3,9.00,1\n"
                                                      "Three,13,s3,A,3,EX,1\n"
                                                      "Four,14,s4,A,3,7.00,1\n",
                                           columns[i]);
        assert_string_equal(enter(book, "ones", "11", 10), "");
        assert_string_equal(enter(book, "S2", "", 30), "");
        assert_non_null(strstr(enter(book, "three", "13", 30), "excused"));
        assert_non_null(strstr(enter(book, "nobody", "99", 30), "no row"));
        assert_non_null(strstr(enter(book, "A", "", 30), "several"));
        assert_non_null(strstr(enter(book, "s1", "", 30), "already"));
        assert_filled(book, CANVAS_TOP "\"One, \"\"S\"\"\",11,s1,A,-2,16.67,1\n"
                                       "Two,12,s2@example.org,A,3,50.00,1\n"
                                       "Three,13,s3,A,3,EX,1\n"
                                       "Four,14,s4,A,3,7.00,1\n");
    }
}

UNIT_TEST(translated_moodle_from_a_spreadsheet)
{
    site = "Moodle";
    struct gradebook *book = open_text("sep=;\r\nExport\r\n\r\n"
                                       "ID;Name;Status;Bewertung;Bestwertung;Ge\xe4ndert\r\n"
                                       "Teilnehmer/in5;Z\xf6 O'Eins;ok;20,00;20,00;-\r\n"
                                       "Teilnehmer/in6;Zwei;ok;20,00;20,00;-\r\n;;;;;\r\n",
                                       NULL);
    assert_string_equal(enter(book, "Zö OEins", "5", 15), "");
    assert_non_null(strstr(enter(book, "Gruppe B", "6", 15), "another name"));
    assert_filled(book, "ID;Name;Status;Bewertung;Bestwertung;Geändert\n"
                        "Teilnehmer/in5;Zö O'Eins;ok;\"10,00\";\"20,00\";-\n"
                        "Teilnehmer/in6;Zwei;ok;\"20,00\";\"20,00\";-\n");
}

UNIT_TEST(utf16_with_tabs_and_anonymous_marking)
{
    site = "Moodle";
    static const uint16_t wide[] = u"\ufeffIdentifier\tStatus\tGrade\tMaximum Grade\n"
                                   u"Participant 5\tSubmitted\t\t100.00\n";
    struct gradebook *book = open_bytes((const char *)wide, sizeof wide - sizeof *wide, NULL);
    assert_string_equal(enter(book, "Participant", "5", 30), "");
    assert_filled(book, "\xef\xbb\xbfIdentifier\tStatus\tGrade\tMaximum Grade\n"
                        "Participant 5\tSubmitted\t100.00\t100.00\n");
}

UNIT_TEST(moodle_rearranged_and_saved_on_a_mac)
{
    site = "Moodle";
#define TOP "Maximum\u00a0Grade,Full name,Identifier,Grade\n"
    struct gradebook *book = open_text(TOP "10,Zoe\u0308 One,Participant 5,\n", NULL);
    assert_string_equal(enter(book, "Zoë One", "5", 3), "");
    site = "Canvas";
    assert_non_null(strstr(enter(book, "zoeone", "5", 30), "different sites"));
    assert_filled(book, TOP "10,Zoe\u0308 One,Participant 5,1.00\n");
}

UNIT_TEST(formulas_stay_text)
{
    const char *formulas[] = {"=1+1", "+A1", "-A1", "@SUM(A1)", " \t=1"};
    for (size_t i = 0; i < COUNT_OF(formulas); i++) {
        OWNED char *cell = sheet_as_text(formulas[i]);
        assert_int_equal(cell[0], '\'');
        assert_string_equal(cell + 1, formulas[i]);
    }
    assert_filled(open_text(CANVAS_TOP "=1+1,11,@x,A,- well done,,+SUM(A1)\n", "8"),
                  CANVAS_TOP "'=1+1,11,'@x,A,- well done,,'+SUM(A1)\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(canvas_changes_one_column),
        cmocka_unit_test(translated_moodle_from_a_spreadsheet),
        cmocka_unit_test(utf16_with_tabs_and_anonymous_marking),
        cmocka_unit_test(moodle_rearranged_and_saved_on_a_mac),
        cmocka_unit_test(formulas_stay_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
