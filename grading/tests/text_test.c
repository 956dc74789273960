#include "submission/submission.h"
#include "tests/support/unit.h"
#include "util/encoding.h"
#include "util/files.h"
#include "util/tree.h"

#include <stdlib.h>
#include <string.h>

#define DECODE(bytes) encoding_decode(bytes, sizeof(bytes) - 1)

UNIT_TEST(every_way_of_saving_gives_the_same_text)
{
    static const char clean[] = "a\u00e9\nb\n";
    assert_new_text(DECODE("a\xc3\xa9\nb\n"), clean);
    assert_new_text(DECODE("\xef\xbb\xbf"
                           "a\xc3\xa9\r\nb\r\n"),
                    clean);
    assert_new_text(DECODE("a\xe9\rb\r"), clean);
    assert_new_text(DECODE("a\xe9\r\r\nb\r\n\x1a"), clean);
    assert_new_text(DECODE("\xff\xfe\x61\0\xe9\0\r\0\n\0b\0\n\0"), clean);
    assert_new_text(DECODE("\xfe\xff\0a\0\xe9\0\n\0b\0\n"), clean);
    assert_new_text(DECODE("a\0\xe9\0\n\0b\0\n\0"), clean);
    assert_new_text(DECODE("\xff\xfe\0\0a\0\0\0\xe9\0\0\0\n\0\0\0b\0\0\0\n\0\0\0"), clean);
    assert_new_text(DECODE("\xff\xfe\x3d\xd8\x00\xde"), "\U0001f600");
    assert_new_text(DECODE("int padded;\n\0\0"), "int padded;\n");
}

UNIT_TEST(a_program_is_not_text)
{
    size_t size = 0;
    OWNED char *bytes = file_read("/proc/self/exe", SIZE_MAX, &size);
    assert_non_null(bytes);
    assert_null(encoding_decode(bytes, size));
}

UNIT_TEST(control_characters_become_harmless)
{
    assert_new_text(text_printable("a\033[2J\r\a\tb\n"), "a?[2J??\tb\n");
    assert_new_text(text_printable("\xc2\x9b \x9b \xe2\x80\xae"), "? ? ?");
    assert_new_text(text_printable("caf\xe9 caf\xc3\xa9"), "caf\u00e9 caf\u00e9");
}

UNIT_TEST(any_bytes_become_text_that_json_takes)
{
    unsigned seed = 1;
    for (int round = 0; round < 5000; round++) {
        char bytes[17] = "";
        const size_t size = (size_t)rand_r(&seed) % sizeof bytes;
        for (size_t i = 0; i < size; i++)
            bytes[i] = (char)(rand_r(&seed) % 3 ? 0x80 | rand_r(&seed) : rand_r(&seed));
        OWNED char *printable = text_printable(bytes);
        OWNED char *decoded = encoding_decode(bytes, size);
        json_t *both = json_pack("[ss]", printable, decoded ? decoded : "");
        assert_non_null(both);
        assert_new_text(text_printable(printable), printable);
        json_decref(both);
    }
}

UNIT_TEST(shell_words_are_quoted_only_if_need_be)
{
    assert_new_text(text_shell_word("labs/08-mutex3"), "labs/08-mutex3");
    assert_new_text(text_shell_word(""), "''");
    assert_new_text(text_shell_word("A (B2)*"), "'A (B2)*'");
    assert_new_text(text_shell_word("it's $x"), "'it'\\''s $x'");
}

UNIT_TEST(names_that_people_send_fit)
{
    static const char *const names[] = {"mutex3.c",     "Mutex3.C",        "mutex3 (1).c",
                                        "mutex3(2).c",  "mutex3-1.c",      "08-mutex3.c",
                                        "mutex3.c.txt", "mutex3 copy 2.c", "mutex3 - Copy (2).c"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_true(submission_name_fits(names[i], "mutex3"));
}

UNIT_TEST(a_ninth_upload_to_canvas_fits)
{
    assert_true(submission_name_fits("mutex3-12345678-9abc-4def-8012-3456789abcde.c", "mutex3"));
    assert_true(
        submission_name_fits("mutex3 (1)-f47ac10b-58cc-4372-a567-0e02b2c3d479.c", "mutex3"));
    assert_false(submission_name_fits("mutex3-f47ac10b-58cc.c", "mutex3"));
}

UNIT_TEST(other_names_do_not)
{
    static const char *const names[] = {"mutex31.c", "mutex3.h",       "mutex3.cpp", "mutex2.c",
                                        "mutex3.c~", "mutex3.c.1.bak", "mutex3",     "8",
                                        "",          "mutex3_test.c",  "mutex3 (1.c"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_false(submission_name_fits(names[i], "mutex3"));
}

UNIT_TEST(a_path_is_below_a_folder_only_by_whole_names)
{
    assert_string_equal(path_below("/class/ann/a.c", "/class/ann"), "a.c");
    assert_string_equal(path_below("/class", "/"), "class");
    assert_null(path_below("/class/anna/a.c", "/class/ann"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_of_saving_gives_the_same_text),
        cmocka_unit_test(a_program_is_not_text),
        cmocka_unit_test(control_characters_become_harmless),
        cmocka_unit_test(any_bytes_become_text_that_json_takes),
        cmocka_unit_test(shell_words_are_quoted_only_if_need_be),
        cmocka_unit_test(names_that_people_send_fit),
        cmocka_unit_test(a_ninth_upload_to_canvas_fits),
        cmocka_unit_test(other_names_do_not),
        cmocka_unit_test(a_path_is_below_a_folder_only_by_whole_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
