/*
 * The guards around a running test. Each attempt, on a file, socket or process of this program's
 * own, must succeed unconfined and fail confined. A case that may be skipped owns no memory.
 */
#include "confine/confine.h"
#include "confine/resources.h"
#include "confine/user.h"
#include "process/scratch.h"
#include "process/spawn.h"
#include "tests/fixtures/confine_attempt.h"
#include "tests/support/unit.h"
#include "util/files.h"

#include <arpa/inet.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    NUMBER_SIZE = 16,
};

static char *program;
static char *open_folder; /* that any user can enter and write, so that no mode bit is the guard */
static char *open_file;
static struct strings inputs;

static struct spawn_result run(enum spawn_kind kind, const char *action, const char *target)
{
    OWNED_STRINGS struct strings arguments = {0};
    char *scratch = scratch_create();

    strings_add(&arguments, program);
    strings_add(&arguments, action);
    strings_add(&arguments, target);
    const struct spawn_result result = spawn(&(struct spawn_request){
        .kind = kind, .arguments = &arguments, .scratch = scratch, .readable = &inputs});
    scratch_remove(scratch);
    return result;
}

static bool succeeds(enum spawn_kind kind, const char *action, const char *target)
{
    struct spawn_result result = run(kind, action, target);
    const bool succeeded = spawn_succeeded(&result);

    assert_string_equal(result.output, "");
    assert_int_equal(result.end, SPAWN_EXITED);
    assert_true(succeeded || result.code == REFUSED);
    spawn_result_free(&result);
    return succeeded;
}

static void assert_guarded(bool layer_is_active, const char *action, const char *target)
{
    if (!layer_is_active)
        skip();
    assert_false(succeeds(SPAWN_TEST, action, target));
    assert_true(succeeds(SPAWN_TOOL, action, target));
}

UNIT_TEST(other_files_cannot_be_read)
{
    assert_guarded(confinement_layers().landlock > 0, "read", open_file);
}

UNIT_TEST(an_input_in_a_private_folder_can_be_read)
{
    assert_true(succeeds(SPAWN_TEST, "read", inputs.items[1]));
}

UNIT_TEST(no_file_can_be_written)
{
    const struct layers layers = confinement_layers();
    char new_file[PATH_MAX];

    snprintf(new_file, sizeof new_file, "%s/new", open_folder);
    assert_guarded(layers.seccomp || layers.landlock > 0, "write", open_file);
    assert_guarded(true, "write", new_file);
    assert_guarded(layers.seccomp, "chmod", open_file);
}

UNIT_TEST(the_network_cannot_be_used)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    const int server = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);

    assert_int_equal(bind(server, (struct sockaddr *)&address, size), 0);
    assert_int_equal(listen(server, 2), 0);
    assert_int_equal(getsockname(server, (struct sockaddr *)&address, &size), 0);
    char port[NUMBER_SIZE];
    snprintf(port, sizeof port, "%d", ntohs(address.sin_port));
    assert_guarded(confinement_layers().seccomp, "connect", port);
    close(server);
}

UNIT_TEST(only_its_own_processes_can_be_signalled)
{
    char grader[NUMBER_SIZE];

    snprintf(grader, sizeof grader, "%d", getpid());
    assert_true(succeeds(SPAWN_TEST, "signal-own", ""));
    assert_guarded(confinement_layers().signals, "signal", grader);
}

static bool is_running(const char *id)
{
    OWNED char *path = text_format("/proc/%s/stat", id);
    FILE *file = fopen(path, "re");
    char state = 'X';

    if (file) {
        if (fscanf(file, "%*d (%*[^)]) %c", &state) != 1)
            state = 'X';
        fclose(file);
    }
    return state != 'X' && state != 'Z';
}

UNIT_TEST(nothing_outlives_it)
{
    if (!confinement_layers().seccomp)
        skip();
    struct spawn_result result = run(SPAWN_TEST, "daemon", "");
    assert_true(spawn_succeeded(&result) && *result.output);
    for (int waited = 0; is_running(result.output); waited++) {
        assert_true(waited < IDLE_SECONDS * 100 / 2);
        usleep(10 * 1000);
    }
    spawn_result_free(&result);
}

UNIT_TEST(disk_and_memory_are_limited)
{
    char file_size[NUMBER_SIZE];
    snprintf(file_size, sizeof file_size, "%d", JOB_MAX_FILE_MIB + 1);
    char memory_size[NUMBER_SIZE];
    snprintf(memory_size, sizeof memory_size, "%d", JOB_MAX_DATA_MIB + 1);

    assert_guarded(true, "grow", file_size);
    assert_true(succeeds(SPAWN_TEST, "map", "300"));
    assert_guarded(true, "map", memory_size);
}

UNIT_TEST(processes_are_limited)
{
    assert_guarded(confinement_layers().uid, "fork", "");
}

UNIT_TEST(jobs_do_not_share_a_uid)
{
    enum {
        JOBS = 100
    };
    struct user_lease leases[JOBS];

    for (size_t i = 0; i < JOBS; i++) {
        leases[i] = user_lease();
        assert_int_not_equal(leases[i].id, 0);
        for (size_t earlier = 0; earlier < i; earlier++)
            assert_int_not_equal(leases[i].id, leases[earlier].id);
    }
    for (size_t i = 0; i < JOBS; i++)
        user_release(&leases[i]);
}

UNIT_TEST(gaps_are_reported)
{
    const struct layers layers = confinement_layers();
    OWNED_STRINGS struct strings secrets = {0};

    strings_add(&secrets, open_folder);
    OWNED char *gaps = confinement_gaps(&secrets);
    assert_int_equal(gaps && strstr(gaps, "network"), !layers.seccomp);
    assert_int_equal(gaps && strstr(gaps, "could read"), layers.landlock == 0);
    assert_int_equal(gaps && strstr(gaps, "could signal"), !layers.signals);
}

/* The layers are found once in a process, so each choice of them gets a process. */
static int test_without(const char *layers)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(other_files_cannot_be_read),
        cmocka_unit_test(an_input_in_a_private_folder_can_be_read),
        cmocka_unit_test(no_file_can_be_written),
        cmocka_unit_test(the_network_cannot_be_used),
        cmocka_unit_test(only_its_own_processes_can_be_signalled),
        cmocka_unit_test(nothing_outlives_it),
        cmocka_unit_test(disk_and_memory_are_limited),
        cmocka_unit_test(processes_are_limited),
        cmocka_unit_test(jobs_do_not_share_a_uid),
        cmocka_unit_test(gaps_are_reported),
    };
    int status = 0;

    printf("# without: %s\n", layers);
    fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        setenv("FUTEXLAB_CONFINE_WITHOUT", layers, 1);
        exit(cmocka_run_group_tests(tests, NULL, NULL));
    }
    return waitpid(child, &status, 0) != child || status != 0;
}

int main(void)
{
    static const char *const choices[] = {"",           "landlock",     "uid",
                                          "uid,scopes", "uid,landlock", "seccomp,landlock,uid"};
    char folder[] = "/tmp/futexlab-confine-XXXXXX";
    int failures = 0;

    OWNED char *own_folder = path_parent(program_invocation_name);
    OWNED char *beside = text_format("%s/confine_attempt", own_folder);
    program = realpath(beside, NULL);
    if (!program)
        fatal(EXIT_BROKEN, "%s is not built. Run make test ONLY=confine.", beside);
    open_folder = mkdtemp(folder);
    if (!open_folder || chmod(open_folder, ACCESSPERMS) != 0)
        fatal(EXIT_BROKEN, "cannot make a folder in /tmp");
    open_file = text_format("%s/answer.c", open_folder);
    OWNED char *private_folder = text_format("%s/private", open_folder);
    strings_add(&inputs, program);
    strings_addf(&inputs, "%s/input.h", private_folder);
    if (mkdir(private_folder, S_IRWXU) != 0 || !file_write_text(inputs.items[1], "") ||
        !file_write_text(open_file, "") || chmod(open_file, DEFFILEMODE) != 0)
        fatal(EXIT_BROKEN, "cannot write in %s", open_folder);

    for (size_t i = 0; i < COUNT_OF(choices); i++)
        failures += test_without(choices[i]);
    folder_remove(open_folder);
    return failures > 0;
}
