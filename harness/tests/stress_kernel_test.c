/* System calls, counts, deadlines and deaths under stress, and a kernel that refuses. */
#include "fixtures/stress_kernel.h"

#include "support/stress_expect.h"

#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#define CHECK(condition) SCENARIO_CHECK(condition, FINDING_WRONG_RESULT, "%s", #condition)
#define ROLE(name) \
    static void name(void *books __attribute__((unused)), uint32_t argument __attribute__((unused)))

static _Atomic uint32_t *words(void)
{
    return object_at(0);
}

static void create(void *books)
{
    (void)books;
    memset(object_create(0, sizeof(uint64_t), "words"), 0, sizeof(uint64_t));
}

ROLE(count_atomics)
{
    CHECK(try_each_atomic(words()) == 0);
    const struct counts counts = task_take_counts();
    CHECK(counts.atomics == 4 * 11 && counts.rmws == 4 * 9 && counts.system_calls == 0);
}

static void atomics_work_and_are_counted(struct kunit *test)
{
    expect_stress_passes(
        test, (struct scenario){.setup = create, .roles = {{count_atomics}}, .counted = true});
}

ROLE(sleep_once)
{
    CHECK(call_futex(words(), FUTEX_WAIT, 0, NULL, NULL, 0) == 0);
    CHECK(task_take_counts().waits == 1);
}

ROLE(requeue_then_wake)
{
    await_asleep(1);
    await_quiet();
    CHECK(call_futex(words(), FUTEX_CMP_REQUEUE, 1, (void *)9, words() + 1, 1) == -EAGAIN);
    CHECK(call_futex(words(), FUTEX_CMP_REQUEUE, 1, (void *)9, words() + 1, 0) == 3);
    CHECK(call_futex(words() + 1, FUTEX_WAKE, 9, NULL, NULL, 0) == 2);
    const struct counts counts = task_take_counts();
    CHECK(counts.wakes == 3 && counts.woken == 3 && counts.moved == 2);
}

static void awaited_sleepers_are_in_the_kernel(struct kunit *test)
{
    expect_stress_passes(
        test, (struct scenario){
                  .setup = create,
                  .roles = {{requeue_then_wake}, {sleep_once}, {sleep_once}, {sleep_once}},
                  .placement = PLACE_MIXED,
                  .counted = true,
              });
}

static void forbid_wakeups(void *books, const struct operation *operation,
                           const struct effect *effect)
{
    (void)books;
    SCENARIO_CHECK(operation->kind != OP_WAKE || effect->woken == 0, FINDING_OVER_BUDGET,
                   "%s woke %u.", task_name(), effect->woken);
}

ROLE(wake_when_quiet)
{
    await_quiet();
    call_futex(words() + argument, FUTEX_WAKE, 9, NULL, NULL, 0);
}

static void observers_see_effects(struct kunit *test)
{
    const struct scenario scenario = {.setup = create,
                                      .roles = {{wake_when_quiet}, {sleep_once}, {sleep_once}},
                                      .observe = forbid_wakeups,
                                      .counted = true};
    expect_stress_finds(test, scenario, FINDING_OVER_BUDGET, "A woke 2.");
}

ROLE(refuse_signals)
{
    CHECK(call_futex(words(), FUTEX_WAIT, 0, NULL, NULL, 0) != -EINTR);
}

static void signals_interrupt_sleeps(struct kunit *test)
{
    const struct scenario scenario = {
        .setup = create, .roles = {{wake_when_quiet}, {refuse_signals}}, .faults.interruptions = 1};
    expect_stress_finds(test, scenario, FINDING_WRONG_RESULT, "EINTR");
}

ROLE(wait_until_deadline)
{
    const struct deadline deadline = deadline_begin(argument);
    CHECK(call_futex(words(), FUTEX_WAIT_BITSET, 0, &deadline.absolute, NULL, ~0U) == -ETIMEDOUT);
    CHECK(deadline_end());
}

ROLE(take_deadline_for_duration)
{
    const struct deadline deadline = deadline_begin(PATIENCE_SHORT);
    call_futex(words(), FUTEX_WAIT, 0, &deadline.absolute, NULL, 0);
}

static void only_a_near_deadline_excuses_a_sleep(struct kunit *test)
{
    struct scenario scenario = {
        .setup = create,
        .roles = {{wait_until_deadline, PATIENCE_SHORT}, {wait_until_deadline, PATIENCE_NONE}}};
    expect_stress_passes(test, scenario);
    scenario.roles[1].argument = PATIENCE_ENDLESS;
    expect_stress_finds(test, scenario, FINDING_LOST_WAKEUP, "B sleeps forever");
    scenario.roles[1].run = take_deadline_for_duration;
    expect_stress_finds(test, scenario, FINDING_WRONG_TIMEOUT, "B sleeps on past its deadline");
}

ROLE(hand_over_inherited)
{
    CHECK(call_futex(words(), FUTEX_LOCK_PI, 0, NULL, NULL, 0) == 0);
    CHECK((word_load(words(), memory_order_relaxed) & FUTEX_TID_MASK) == task_thread_id());
    await_quiet();
    CHECK(call_futex(words(), FUTEX_UNLOCK_PI, 0, NULL, NULL, 0) == 0);
}

static void priority_inheritance_works(struct kunit *test)
{
    expect_stress_passes(test, (struct scenario){
                                   .setup = create,
                                   .roles = {{hand_over_inherited}, {hand_over_inherited}},
                                   .placement = PLACE_PROCESSES,
                                   .needs = KERNEL_PI,
                               });
}

ROLE(wait_for_second_word)
{
    CHECK(wait_on_both(words()) == 1);
}

static struct scenario waiting_on_two_words(void)
{
    return (struct scenario){.setup = create,
                             .roles = {{wake_when_quiet, 1}, {wait_for_second_word}},
                             .needs = KERNEL_WAITV};
}

static void waitv_works(struct kunit *test)
{
    expect_stress_passes(test, waiting_on_two_words());
}

ROLE(own_briefly)
{
    own_word(words(), argument);
    word_store(words(), 0, memory_order_release);
}

static void check_not_owned(void *books)
{
    (void)books;
    const uint32_t word = word_load(words(), memory_order_acquire);
    CHECK(word == 0 || (word == FUTEX_OWNER_DIED && task_is_dead(0)));
}

static void the_kernel_cleans_up_after_a_death(struct kunit *test)
{
    struct scenario scenario = {.setup = create,
                                .finish = check_not_owned,
                                .roles = {{own_briefly, false, .mortal = true}},
                                .placement = PLACE_PROCESSES,
                                .needs = KERNEL_ROBUST};
    expect_stress_passes(test, scenario);
    scenario.faults.deaths = 1;
    const struct trace *trace =
        &expect_stress_finds(test, scenario, FINDING_WRONG_RESULT, "word == 0")->trace;
    KUNIT_EXPECT_EQ(test, trace->tasks[0].state, TASK_DEAD);
    scenario.roles[0].argument = true;
    expect_stress_passes(test, scenario);
}

static void refuse_call(uint32_t number, uint32_t error)
{
    struct sock_filter code[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, number, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | error),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER,
          &(struct sock_fprog){sizeof code / sizeof *code, code});
}

/* Runs the scenario in a process in which that system call fails. */
static void expect_without(struct kunit *test, uint32_t number, struct scenario scenario,
                           enum verdict verdict, const char *words_of_reason)
{
    int status = -1;
    const pid_t child = fork();

    if (child == 0) {
        refuse_call(number, EPERM);
        const struct outcome *outcome = stress_with(scenario, 1, STRESS_SOME_RUNS);
        _exit(outcome->verdict != verdict || strstr(outcome->reason, words_of_reason) == NULL);
    }
    waitpid(child, &status, 0);
    KUNIT_EXPECT_EQ_MSG(test, status, 0, "without system call %u", number);
}

static void a_refusal_is_never_a_finding(struct kunit *test)
{
    const struct scenario plain = {.setup = create,
                                   .roles = {{wake_when_quiet}, {refuse_signals}},
                                   .placement = PLACE_PROCESSES};
    struct scenario interrupted = plain;
    interrupted.faults.interruptions = 1;

    expect_without(test, 449, waiting_on_two_words(), VERDICT_SKIPPED, "futex_waitv");
    expect_without(test, SYS_openat, plain, VERDICT_SKIPPED, "/proc");
    expect_without(test, SYS_clone, plain, VERDICT_ERROR, "cannot start a process");
    expect_without(test, SYS_clone3, plain, VERDICT_ERROR, "cannot start a thread");
    expect_without(test, SYS_timer_create, interrupted, VERDICT_PASS, "");
    expect_without(test, SYS_kill, plain, VERDICT_PASS, "");
}

static struct kunit_case cases[] = {
    KUNIT_CASE(atomics_work_and_are_counted),
    KUNIT_CASE(awaited_sleepers_are_in_the_kernel),
    KUNIT_CASE(observers_see_effects),
    KUNIT_CASE(signals_interrupt_sleeps),
    KUNIT_CASE(only_a_near_deadline_excuses_a_sleep),
    KUNIT_CASE(priority_inheritance_works),
    KUNIT_CASE(waitv_works),
    KUNIT_CASE(the_kernel_cleans_up_after_a_death),
    KUNIT_CASE(a_refusal_is_never_a_finding),
    {0},
};
static struct kunit_suite suite = {.name = "stress_kernel", .test_cases = cases};
kunit_test_suite(suite);
