/* Puts one lab's mutants to its tests, on the explorer alone. */
#ifndef GRADING_MUTANTS_TRIAL_H
#define GRADING_MUTANTS_TRIAL_H

#include "compile/compile.h"
#include "proof/mutants.h"

#include <stdint.h>

enum fate {
    FATE_UNTRIED,
    FATE_INVALID,   /* it does not compile */
    FATE_DUPLICATE, /* its object is the reference's, or an earlier mutant's */
    FATE_CAUGHT,
    FATE_EXPLAINED,
    FATE_UNEXPLAINED,
    FATE_ERROR, /* of the harness or the machine */
    FATE_COUNT,
};

struct verdict {
    bool chosen;
    bool listed; /* in survivors.txt */
    enum fate fate;
    char *detail;    /* the test and the finding that caught it, or the error */
    uint64_t object; /* a hash of its code and data; 0 until it has compiled */
    struct compiled compiled;
};

struct trial {
    const struct course *course;
    const struct lab *lab;
    char *reference;
    struct mutants mutants;
    struct verdict *verdicts; /* one for each mutant */
    struct strings stale;     /* what is wrong with lines of survivors.txt */
    size_t *test_order;       /* cheapest first */
};

/* Makes the mutants and reads survivors.txt. Exits if the lab has no reference. */
struct trial trial_open(const struct course *course, const struct lab *lab);

/* Part of that: sets `listed` in the verdicts, and adds each line that fits none to `stale`. */
void trial_read_survivors(struct trial *trial);

/* Chooses by key, or all if `names` holds none. Exits if a key is no mutant's. */
void trials_choose(struct trial *trials, size_t trial_count, const struct strings *names,
                   bool unlisted_only);

/* Leaves at most `size` chosen, over all the trials. */
void trials_keep_sample(struct trial *trials, size_t trial_count, size_t size, uint64_t seed);

/* Finds the fate of each chosen mutant. Exits if the reference itself fails. */
void trial_run(struct trial *trial, unsigned jobs);

void trial_free(struct trial *trial);

#endif
