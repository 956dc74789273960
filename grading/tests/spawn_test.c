#include "process/parallel.h"
#include "process/spawn.h"
#include "tests/support/unit.h"
#include "util/files.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct spawn_result run_script(const char *script, unsigned cpu_seconds)
{
    OWNED_STRINGS struct strings command = {0};
    strings_add_words(&command, "sh -c");
    strings_add(&command, script);
    return spawn(&(struct spawn_request){
        .kind = SPAWN_TOOL, .arguments = &command, .cpu_seconds = cpu_seconds});
}

static void expect_end(struct spawn_result result, enum spawn_end end, int code)
{
    assert_int_equal(result.end, end);
    assert_int_equal(result.code, code);
    assert_true(strlen(result.output) <= SPAWN_KEPT_OUTPUT);
    spawn_result_free(&result);
}

UNIT_TEST(output_and_record_stay_apart)
{
    const struct spawn_result result =
        run_script("echo out; echo record >&3; echo err >&2; cat", 0);
    assert_string_equal(result.output, "out\nerr\n");
    assert_string_equal(result.record, "record\n");
    expect_end(result, SPAWN_EXITED, 0);
}

UNIT_TEST(each_end_is_told_apart)
{
    OWNED_STRINGS struct strings absent = {0};
    strings_add(&absent, "/no/such/program");
    expect_end(run_script("exit 127", 0), SPAWN_EXITED, 127);
    expect_end(run_script("kill -SEGV $$", 0), SPAWN_SIGNALLED, SIGSEGV);
    expect_end(run_script("yes", 0), SPAWN_FLOODED, 0);
    expect_end(run_script("while :; do :; done", 1), SPAWN_OUT_OF_CPU, SIGXCPU);
    expect_end(spawn(&(struct spawn_request){.kind = SPAWN_TOOL, .arguments = &absent}),
               SPAWN_NOT_STARTED, ENOENT);
}

UNIT_TEST(sleeping_does_not_count_against_the_backstop)
{
    expect_end(run_script("sleep 1.2", 1), SPAWN_EXITED, 0);
}

static bool is_alive(long process)
{
    OWNED char *path = text_format("/proc/%ld/stat", process);
    OWNED char *status = file_read(path, BUFSIZ, NULL);
    return status && !strstr(status, ") Z ");
}

UNIT_TEST(what_a_child_leaves_running_is_killed)
{
    const struct spawn_result result = run_script("sleep 100 & echo $!", 0);
    const long left = strtol(result.output, NULL, 10);
    assert_true(left > 0);
    for (int look = 0; look < 3000 && is_alive(left); look++)
        usleep(10000);
    assert_false(is_alive(left));
    expect_end(result, SPAWN_EXITED, 0);
}

static void count_visit(size_t index, void *visits)
{
    ((atomic_int *)visits)[index]++;
}

UNIT_TEST(parallel_work_is_done_once_each)
{
    atomic_int visits[500] = {0};
    parallel_for(COUNT_OF(visits), 7, count_visit, visits);
    parallel_for(0, 0, count_visit, visits);
    for (size_t i = 0; i < COUNT_OF(visits); i++)
        assert_int_equal(visits[i], 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(output_and_record_stay_apart),
        cmocka_unit_test(each_end_is_told_apart),
        cmocka_unit_test(sleeping_does_not_count_against_the_backstop),
        cmocka_unit_test(what_a_child_leaves_running_is_killed),
        cmocka_unit_test(parallel_work_is_done_once_each),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
