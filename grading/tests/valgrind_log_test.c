/* Reading valgrind's logs. */
#include "tests/support/unit.h"
#include "tools/valgrind_log.h"

#define READ_AFTER_FREE(address)                                       \
    "==7== " VALGRIND_REPORT_BEGINS "\n"                               \
    "==7== Thread 3:\n"                                                \
    "==7== Invalid read of size 4\n"                                   \
    "==7==    at " address ": peek (mutex3.c:9)\n"                     \
    "==7==    by 0x20: mutex_unlock (mutex3.c:30)\n"                   \
    "==7==    by 0x30: lock_leave (lock.c:52)\n"                       \
    "==7==  Address 0x1000 is in a rw- mapped file /memfd:x segment\n" \
    "==7== \n"                                                         \
    "==7== " VALGRIND_REPORT_ENDS "\n"

UNIT_TEST(keeps_the_solutions_frames_once)
{
    struct valgrind_reports reports = {0};

    valgrind_log_read("--7-- WARNING: unhandled syscall\n" READ_AFTER_FREE("0x10"), "mutex3.c",
                      &reports);
    valgrind_log_read(READ_AFTER_FREE("0x14"), "mutex3.c", &reports);
    assert_int_equal(reports.texts.count, 1);
    assert_string_equal(reports.texts.items[0], "Invalid read of size 4\n"
                                                "   at peek (mutex3.c:9)\n"
                                                "   by mutex_unlock (mutex3.c:30)\n");
    valgrind_reports_free(&reports);
}

UNIT_TEST(keeps_a_report_that_is_cut_off)
{
    struct valgrind_reports reports = {0};

    valgrind_log_read("==7== " VALGRIND_REPORT_BEGINS "\n"
                      "==7== Thread #2 was created\n"
                      "==7==    at 0x1: clone (clone.S:76)\n"
                      "==7== Possible data race by thread #2\n"
                      "==7==    at 0x2: write_guarded_data (tools_helgrind.c:1)",
                      "mutex3.c", &reports);
    assert_int_equal(reports.texts.count, 1);
    assert_string_equal(reports.texts.items[0], "Possible data race by thread #2\n"
                                                "   at write_guarded_data (in the test)\n");
    valgrind_reports_free(&reports);
}

UNIT_TEST(drops_a_race_with_a_futex_call)
{
    struct valgrind_reports reports = {0};

    valgrind_log_read("==7== " VALGRIND_REPORT_BEGINS "\n"
                      "==7== Possible data race during write by thread #2\n"
                      "==7==    at 0x1: park (parking.c:70)\n"
                      "==7== This conflicts with a previous read by thread #3\n"
                      "==7==    at 0x2: syscall (syscall.S:38)\n"
                      "==7==    by 0x3: wake (parking.c:33)\n",
                      "parking.c", &reports);
    assert_int_equal(reports.texts.count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keeps_the_solutions_frames_once),
        cmocka_unit_test(keeps_a_report_that_is_cut_off),
        cmocka_unit_test(drops_a_race_with_a_futex_call),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
