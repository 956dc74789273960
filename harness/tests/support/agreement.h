/*
 * For comparing the explorer's model with the running kernel. A scenario says what its calls
 * return, and both engines must bear it out. A failure names the engine that does not.
 */
#ifndef TESTS_AGREEMENT_H
#define TESTS_AGREEMENT_H

#include <futexlab/kunit.h>
#include <limits.h>

enum {
    WORDS = 2,
    ALL = INT_MAX,
};

struct agreement_books {
    struct tally progress;
    long results[SCENARIO_MAX_TASKS];
    struct datum message;
};

#define ROLE(name) \
    static void name(void *books __attribute__((unused)), uint32_t argument __attribute__((unused)))
#define BOOKS ((struct agreement_books *)books)

/* The test's fixture defines raw_call(). */
#define FUTEX(word, command, value, fourth, word2, value3) \
    raw_call(SYS_futex, (long)(word), command, value, (long)(fourth), (long)(word2), (long)(value3))
#define SIMPLE(word, command, value) FUTEX(word, command, value, NULL, NULL, 0)
#define ZERO_TIME (&(struct timespec){0})
#define BAD_TIME (&(struct timespec){.tv_nsec = 1000000000})

#define GIVES(call, expected) agreement_check(#call, __LINE__, (long)(call), (long)(expected))
void agreement_check(const char *call, int line, long result, long expected);

/* Unless a scenario has its own setup, it gets WORDS words that hold 0. */
_Atomic uint32_t *word_at(uint32_t index);
uint32_t word_get(_Atomic uint32_t *word);
void word_set(_Atomic uint32_t *word, uint32_t value);

/* Skips the case, once the model has been checked, if the kernel lacks what the scenario needs. */
#define AGREE(test, ...) expect_agreement(test, (struct scenario){__VA_ARGS__})
void expect_agreement(struct kunit *test, struct scenario scenario);

/* For what the kernel may do but cannot be made to: the model must offer it. */
#define MODEL_FINDS(test, kind, ...) expect_on_model(test, (struct scenario){__VA_ARGS__}, kind)
void expect_on_model(struct kunit *test, struct scenario scenario, enum finding_kind kind);

#endif
