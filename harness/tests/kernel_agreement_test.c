/* The explorer's model against the running kernel: waiting, waking and moving sleepers. */
#include "fixtures/kernel_agreement.h"

#include "support/agreement.h"

#include <errno.h>
#include <signal.h>
#include <sys/time.h>

enum {
    CALL_WAITV = 449,
    WORD_OF_32_BITS = 2,
    MILLISECOND = 1000000,
};

#define HOUR (3600000L * MILLISECOND)
#define ANY FUTEX_BITSET_MATCH_ANY
#define UNMAPPED ((_Atomic uint32_t *)4096)

/* ---- Waiting ---- */

ROLE(wait_badly)
{
    void *misaligned = (char *)word_at(0) + 1;

    GIVES(FUTEX(word_at(0), FUTEX_WAIT, 1, BAD_TIME, NULL, 0), -EINVAL);
    GIVES(FUTEX(word_at(0), FUTEX_WAIT, 1, &(struct timespec){.tv_sec = -1}, NULL, 0), -EINVAL);
    GIVES(FUTEX(word_at(0), FUTEX_WAIT_BITSET, 1, BAD_TIME, NULL, ANY), -EINVAL);
    GIVES(FUTEX(word_at(0), FUTEX_WAIT_BITSET, 1, NULL, NULL, 0), -EINVAL);
    GIVES(SIMPLE(misaligned, FUTEX_WAIT, 1), -EINVAL);
    GIVES(SIMPLE(word_at(0), FUTEX_WAIT, 1), -EAGAIN);
    GIVES(FUTEX(word_at(0), FUTEX_WAIT, 1, ZERO_TIME, NULL, 0), -EAGAIN);
    GIVES(FUTEX(word_at(0), FUTEX_WAIT_BITSET, 1, ZERO_TIME, NULL, ANY), -EAGAIN);
    GIVES(FUTEX(word_at(0), FUTEX_WAIT, 0, ZERO_TIME, NULL, 0), -ETIMEDOUT);
    GIVES(FUTEX(word_at(0), FUTEX_WAIT_BITSET, 0, ZERO_TIME, NULL, ANY), -ETIMEDOUT);
    GIVES(FUTEX(word_at(0), FUTEX_WAIT | FUTEX_CLOCK_REALTIME, 1, ZERO_TIME, NULL, 0), -ENOSYS);
    GIVES(FUTEX(word_at(0), FUTEX_WAIT | FUTEX_CLOCK_REALTIME, 1, BAD_TIME, NULL, 0), -EINVAL);
    GIVES(SIMPLE(word_at(0), FUTEX_WAKE | FUTEX_CLOCK_REALTIME, 1), -ENOSYS);
    GIVES(SIMPLE(word_at(0), FUTEX_FD, 0), -ENOSYS);
    GIVES(SIMPLE(misaligned, FUTEX_WAKE, 1), -EINVAL);
    GIVES(FUTEX(word_at(0), FUTEX_WAKE_BITSET, 1, NULL, NULL, 0), -EINVAL);
    GIVES(SIMPLE(UNMAPPED, FUTEX_WAKE_PRIVATE, 1), 0);
    GIVES(SIMPLE(UNMAPPED, FUTEX_WAKE, 1), -EFAULT);
}

static void errors_come_in_the_same_order(struct kunit *test)
{
    AGREE(test, .roles = {{wait_badly}});
}

static bool has_passed(clockid_t clock, struct timespec time)
{
    const struct timespec now = time_from_now(clock, 0);

    return now.tv_sec != time.tv_sec ? now.tv_sec > time.tv_sec : now.tv_nsec >= time.tv_nsec;
}

/* The wall clock is decades ahead, so a time on the wrong clock is long past or far off. */
ROLE(wait_on_each_clock)
{
    const int on_wall_clock = FUTEX_WAIT_BITSET | FUTEX_CLOCK_REALTIME;
    struct timespec end = time_from_now(CLOCK_MONOTONIC, MILLISECOND);

    deadline_begin_after(HOUR); /* or the model takes a lone sleeper for one that hangs */
    GIVES(FUTEX(word_at(0), FUTEX_WAIT, 0, &(struct timespec){.tv_nsec = MILLISECOND}, NULL, 0),
          -ETIMEDOUT);
    GIVES(has_passed(CLOCK_MONOTONIC, end), true);
    end = time_from_now(CLOCK_MONOTONIC, MILLISECOND);
    GIVES(FUTEX(word_at(0), FUTEX_WAIT_BITSET, 0, &end, NULL, ANY), -ETIMEDOUT);
    GIVES(has_passed(CLOCK_MONOTONIC, end), true);
    end = time_from_now(CLOCK_REALTIME, MILLISECOND);
    GIVES(FUTEX(word_at(0), on_wall_clock, 0, &end, NULL, ANY), -ETIMEDOUT);
    GIVES(has_passed(CLOCK_REALTIME, end), true);
    end = time_from_now(CLOCK_MONOTONIC, HOUR);
    GIVES(FUTEX(word_at(0), on_wall_clock, 0, &end, NULL, ANY), -ETIMEDOUT);
    deadline_end();
}

ROLE(wait_until_wall_time)
{
    const struct timespec end = time_from_now(CLOCK_REALTIME, 0);

    GIVES(FUTEX(word_at(0), FUTEX_WAIT_BITSET, 0, &end, NULL, ANY), 0);
}

ROLE(wake_the_sleeper)
{
    await_quiet();
    GIVES(SIMPLE(word_at(0), FUTEX_WAKE, 1), 1);
}

static void time_outs_use_the_same_clocks(struct kunit *test)
{
    AGREE(test, .roles = {{wait_on_each_clock}});
    AGREE(test, .roles = {{wait_until_wall_time}, {wake_the_sleeper}});
}

ROLE(wait_briefly)
{
    const struct deadline deadline = deadline_begin(PATIENCE_SHORT);

    BOOKS->results[0] = FUTEX(word_at(0), FUTEX_WAIT, 0, &deadline.relative, NULL, 0);
    deadline_end();
}

ROLE(wake_whoever_is_there)
{
    BOOKS->results[1] = SIMPLE(word_at(0), FUTEX_WAKE, 1);
}

static void check_wake_was_seen(void *books)
{
    if (BOOKS->results[1] == 1)
        GIVES(BOOKS->results[0], 0);
}

static void a_failed_wait_swallows_no_wake(struct kunit *test)
{
    AGREE(test, .roles = {{wait_briefly}, {wake_whoever_is_there}}, .finish = check_wake_was_seen,
          .faults.interruptions = 1);
}

static _Atomic uint32_t ticks;

static void tick(int signal)
{
    (void)signal;
    ticks++;
}

static void check_not_interrupted(void *books)
{
    GIVES(BOOKS->results[0] == -EINTR, false);
}

static void check_not_spurious(void *books)
{
    GIVES(BOOKS->results[0] == 0 && BOOKS->results[1] == 0, false);
}

/* SA_RESTART is no shield for a timed wait, so the model does right to interrupt it. */
static void signals_interrupt_waits(struct kunit *test)
{
    const struct itimerval often = {.it_interval.tv_usec = 1000, .it_value.tv_usec = 1000};
    const struct timespec far_off = {.tv_sec = INT_MAX};
    _Atomic uint32_t still = 0;
    struct sigaction before;

    sigaction(SIGALRM, &(struct sigaction){.sa_handler = tick, .sa_flags = SA_RESTART}, &before);
    setitimer(ITIMER_REAL, &often, NULL);
    KUNIT_EXPECT_TRUE(test, sys_futex_wait(&ticks, ticks) < 0 && errno == EAGAIN);
    KUNIT_EXPECT_TRUE(test,
                      sys_futex(&still, FUTEX_WAIT, 0, &far_off, NULL, 0) < 0 && errno == EINTR);
    KUNIT_EXPECT_TRUE(test, sys_futex(&still, FUTEX_WAIT_BITSET, 0, &far_off, NULL, ANY) < 0 &&
                                errno == EINTR);
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    sigaction(SIGALRM, &before, NULL);

    MODEL_FINDS(test, FINDING_WRONG_RESULT, .roles = {{wait_briefly}, {wake_whoever_is_there}},
                .finish = check_not_interrupted, .faults.interruptions = 1);
    MODEL_FINDS(test, FINDING_WRONG_RESULT, .roles = {{wait_briefly}, {wake_whoever_is_there}},
                .finish = check_not_spurious, .faults.interruptions = 1);
}

/* ---- Waking ---- */

ROLE(sleep_on)
{
    GIVES(SIMPLE(word_at(argument), FUTEX_WAIT, 0), 0);
    BOOKS->results[task_index()] = tally_add(&BOOKS->progress, 1);
}

ROLE(sleep_privately)
{
    GIVES(SIMPLE(word_at(0), FUTEX_WAIT_PRIVATE, 0), 0);
}

ROLE(sleep_with_mask)
{
    GIVES(FUTEX(word_at(0), FUTEX_WAIT_BITSET, 0, NULL, NULL, argument), 0);
}

ROLE(wake_five)
{
    await_quiet();
    GIVES(SIMPLE(word_at(1), FUTEX_WAKE, ALL), 0);
    GIVES(SIMPLE(word_at(0), FUTEX_WAKE, 0), 1);
    GIVES(SIMPLE(word_at(0), FUTEX_WAKE, -1), 1);
    GIVES(SIMPLE(word_at(0), FUTEX_WAKE, 2), 2);
    GIVES(SIMPLE(word_at(0), FUTEX_WAKE, ALL), 1);
    GIVES(SIMPLE(word_at(0), FUTEX_WAKE, ALL), 0);
}

ROLE(wake_by_mask)
{
    await_quiet();
    GIVES(FUTEX(word_at(0), FUTEX_WAKE_BITSET, ALL, NULL, NULL, 8), 1); /* the plain waiter */
    GIVES(FUTEX(word_at(0), FUTEX_WAKE_BITSET, ALL, NULL, NULL, 8), 0);
    GIVES(FUTEX(word_at(0), FUTEX_WAKE_BITSET, 0, NULL, NULL, 2), 1);
    GIVES(FUTEX(word_at(0), FUTEX_WAKE_BITSET, ALL, NULL, NULL, 2), 1);
    GIVES(SIMPLE(word_at(0), FUTEX_WAKE, ALL), 1);
}

ROLE(wake_each_key)
{
    await_quiet();
    GIVES(SIMPLE(word_at(0), FUTEX_WAKE, ALL), 2);
    GIVES(SIMPLE(word_at(0), FUTEX_WAKE_PRIVATE, ALL), 1);
}

ROLE(wake_privately_in_vain)
{
    await_asleep(0);
    GIVES(SIMPLE(word_at(0), FUTEX_WAKE_PRIVATE, ALL), 0);
}

ROLE(wake_two_expecting_first)
{
    await_quiet();
    SIMPLE(word_at(0), FUTEX_WAKE, 1);
    await_tally(&BOOKS->progress, 1);
    GIVES(BOOKS->results[argument], 1);
    SIMPLE(word_at(0), FUTEX_WAKE, 1);
}

static void wakes_reach_the_same_sleepers(struct kunit *test)
{
    AGREE(test, .roles = {{wake_five}, {sleep_on}, {sleep_on}, {sleep_on}, {sleep_on}, {sleep_on}});
    AGREE(test, .roles = {{wake_by_mask},
                          {sleep_on},
                          {sleep_with_mask, 1},
                          {sleep_with_mask, 2},
                          {sleep_with_mask, 6}});
    AGREE(test, .roles = {{sleep_privately}, {wake_each_key}, {sleep_on}, {sleep_on}});
    AGREE(
        test, .placement = PLACE_MIXED,
        .roles = {
            {sleep_privately}, {wake_each_key}, {sleep_on}, {sleep_on}, {wake_privately_in_vain}});
    for (uint32_t first = 0; first < 2; first++)
        MODEL_FINDS(test, FINDING_WRONG_RESULT,
                    .roles = {{sleep_on}, {sleep_on}, {wake_two_expecting_first, first}});
}

ROLE(requeue_four)
{
    const int command = (int)argument;

    await_quiet();
    GIVES(FUTEX(word_at(0), command, -1, 1, word_at(1), 0), -EINVAL);
    GIVES(FUTEX(word_at(0), command, 1, -1, word_at(1), 0), -EINVAL);
    GIVES(FUTEX(word_at(0), command, 1, 1, (char *)word_at(1) + 1, 0), -EINVAL);
    GIVES(FUTEX(word_at(0), command, 0, 0, word_at(1), 7), command == FUTEX_REQUEUE ? 0 : -EAGAIN);
    GIVES(FUTEX(word_at(0), command, 0, 0, word_at(1), 0), 0);
    GIVES(FUTEX(word_at(0), command | FUTEX_PRIVATE_FLAG, 1, 1, word_at(1), 0), 0);
    GIVES(FUTEX(word_at(0), command, 1, 2, word_at(1), 0), 3);
    GIVES(FUTEX(word_at(1), command, 0, 1, word_at(0), 0), 1);
    GIVES(SIMPLE(word_at(1), FUTEX_WAKE, ALL), 1);
    GIVES(FUTEX(word_at(0), command, ALL, ALL, word_at(1), 0), 2);
    GIVES(SIMPLE(word_at(1), FUTEX_WAKE, ALL), 0);
}

static void requeue_counts_the_same(struct kunit *test)
{
    const uint32_t commands[] = {FUTEX_REQUEUE, FUTEX_CMP_REQUEUE};

    for (uint32_t i = 0; i < 2; i++)
        AGREE(
            test,
            .roles = {{requeue_four, commands[i]}, {sleep_on}, {sleep_on}, {sleep_on}, {sleep_on}});
}

static long wake_op(int update, int operand, int comparison, int bound)
{
    return FUTEX(word_at(0), FUTEX_WAKE_OP, 1, 1, word_at(1),
                 FUTEX_OP((uint32_t)update, operand, comparison, bound));
}

static int32_t after_update(int update, int operand)
{
    GIVES(wake_op(update, operand, FUTEX_OP_CMP_EQ, 0), 0);
    return (int32_t)word_get(word_at(1));
}

ROLE(update_in_each_way)
{
    GIVES(after_update(FUTEX_OP_SET, 0x7FF), 0x7FF);
    GIVES(after_update(FUTEX_OP_SET, 0x800), -0x800);
    GIVES(after_update(FUTEX_OP_ADD, 0xFFF), -0x801);
    GIVES(after_update(FUTEX_OP_XOR, 0xFFF), 0x800);
    GIVES(after_update(FUTEX_OP_OR, 7), 0x807);
    GIVES(after_update(FUTEX_OP_ANDN, 2), 0x805);
    GIVES(after_update(FUTEX_OP_OR | FUTEX_OP_OPARG_SHIFT, 20), 0x100805);
    GIVES(wake_op(FUTEX_OP_XOR + 1, 0, FUTEX_OP_CMP_EQ, 0), -ENOSYS);
    GIVES(wake_op(FUTEX_OP_SET, 3, FUTEX_OP_CMP_GE + 1, 0), -ENOSYS);
    GIVES(word_get(word_at(1)), 3);
}

/* The old value is -1 each time. Each comparison is first made to fail and then to hold. */
ROLE(compare_and_wake)
{
    static const int bounds[][2] = {
        [FUTEX_OP_CMP_EQ] = {0, -1},  [FUTEX_OP_CMP_NE] = {-1, 0},  [FUTEX_OP_CMP_LT] = {-1, 0},
        [FUTEX_OP_CMP_LE] = {-2, -1}, [FUTEX_OP_CMP_GT] = {-1, -2}, [FUTEX_OP_CMP_GE] = {0, -1},
    };

    await_quiet();
    word_set(word_at(1), UINT32_MAX);
    GIVES(wake_op(FUTEX_OP_ADD, 0, (int)argument, bounds[argument][0]), 1);
    GIVES(wake_op(FUTEX_OP_SET, 5, (int)argument, bounds[argument][1]), 2);
}

static void wake_op_computes_the_same(struct kunit *test)
{
    AGREE(test, .roles = {{update_in_each_way}});
    for (uint32_t comparison = FUTEX_OP_CMP_EQ; comparison <= FUTEX_OP_CMP_GE; comparison++)
        AGREE(test,
              .roles = {{compare_and_wake, comparison}, {sleep_on}, {sleep_on}, {sleep_on, 1}});
}

/* ---- Memory order ---- */

ROLE(publish_relaxed)
{
    word_store(word_at(0), 1, memory_order_relaxed);
    SIMPLE(word_at(0), FUTEX_WAKE, 1);
}

ROLE(await_relaxed)
{
    while (word_load(word_at(0), memory_order_relaxed) == 0)
        SIMPLE(word_at(0), FUTEX_WAIT, 0);
}

ROLE(write_then_wake)
{
    await_quiet();
    datum_write(&BOOKS->message, 1);
    SIMPLE(word_at(0), FUTEX_WAKE, 1);
}

ROLE(sleep_then_read)
{
    SIMPLE(word_at(0), FUTEX_WAIT, 0);
    datum_read(&BOOKS->message);
}

static void only_a_wake_orders_data(struct kunit *test)
{
    AGREE(test, .roles = {{publish_relaxed}, {await_relaxed}}, .faults.stale_values = 2);
    AGREE(test, .roles = {{write_then_wake}, {sleep_then_read}});
    MODEL_FINDS(test, FINDING_DATA_RACE, .roles = {{write_then_wake}, {sleep_then_read}},
                .faults.interruptions = 1);
}

/* ---- futex_waitv ---- */

/* Waits for the first word to leave 0, or the second to leave `second_value`. */
static long wait_on_both(uint32_t second_value, uint32_t flags, const struct timespec *end,
                         clockid_t clock)
{
    const struct {
        uint64_t value;
        uint64_t address;
        uint32_t flags;
        uint32_t reserved;
    } entries[WORDS] = {{0, (uintptr_t)word_at(0), WORD_OF_32_BITS, 0},
                        {second_value, (uintptr_t)word_at(1), flags, 0}};

    return raw_call(CALL_WAITV, (long)entries, WORDS, 0, (long)end, clock, 0);
}

ROLE(wait_on_both_in_vain)
{
    const struct timespec soon = time_from_now(CLOCK_MONOTONIC, MILLISECOND);
    const struct timespec long_past = time_from_now(CLOCK_MONOTONIC, HOUR);

    GIVES(raw_call(CALL_WAITV, (long)word_at(0), 0, 0, 0, 0, 0), -EINVAL);
    GIVES(wait_on_both(1, 0, NULL, 0), -EINVAL);
    GIVES(wait_on_both(1, WORD_OF_32_BITS, BAD_TIME, CLOCK_MONOTONIC), -EINVAL);
    GIVES(wait_on_both(1, WORD_OF_32_BITS, ZERO_TIME, CLOCK_BOOTTIME), -EINVAL);
    GIVES(wait_on_both(1, WORD_OF_32_BITS, ZERO_TIME, CLOCK_MONOTONIC), -EAGAIN);
    deadline_begin_after(HOUR);
    GIVES(wait_on_both(0, WORD_OF_32_BITS, &soon, CLOCK_MONOTONIC), -ETIMEDOUT);
    deadline_end();
    GIVES(has_passed(CLOCK_MONOTONIC, soon), true);
    GIVES(wait_on_both(0, WORD_OF_32_BITS, &long_past, CLOCK_REALTIME), -ETIMEDOUT);
}

ROLE(wait_on_both_until_woken)
{
    BOOKS->results[0] = wait_on_both(0, WORD_OF_32_BITS | FUTEX_PRIVATE_FLAG, NULL, 0);
}

/* Until the sleeper runs it is still queued on the other word, and can absorb a second wake. */
ROLE(wake_both_words)
{
    const int commands[WORDS] = {FUTEX_WAKE, FUTEX_WAKE_PRIVATE};

    await_quiet();
    GIVES(SIMPLE(word_at(1), FUTEX_WAKE, 1), 0);
    GIVES(SIMPLE(word_at(argument), commands[argument], 1), 1);
    const bool both = SIMPLE(word_at(!argument), commands[!argument], 1) == 1;
    BOOKS->results[1] = both ? 1 : argument;
}

static void check_highest_index(void *books)
{
    GIVES(BOOKS->results[0], BOOKS->results[1]);
}

static void waitv_returns_the_same(struct kunit *test)
{
    AGREE(test, .needs = KERNEL_WAITV, .roles = {{wait_on_both_in_vain}});
    for (uint32_t first = 0; first < WORDS; first++)
        AGREE(test, .needs = KERNEL_WAITV, .finish = check_highest_index,
              .roles = {{wait_on_both_until_woken}, {wake_both_words, first}});
}

static struct kunit_case cases[] = {
    KUNIT_CASE(errors_come_in_the_same_order),  KUNIT_CASE(time_outs_use_the_same_clocks),
    KUNIT_CASE(a_failed_wait_swallows_no_wake), KUNIT_CASE(signals_interrupt_waits),
    KUNIT_CASE(wakes_reach_the_same_sleepers),  KUNIT_CASE(requeue_counts_the_same),
    KUNIT_CASE(wake_op_computes_the_same),      KUNIT_CASE(only_a_wake_orders_data),
    KUNIT_CASE(waitv_returns_the_same),         {0},
};

static struct kunit_suite suite = {.name = "kernel_agreement", .test_cases = cases};
kunit_test_suite(suite);
