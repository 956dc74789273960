#ifndef PARKING_CASES_H
#define PARKING_CASES_H

#include <futexlab/kunit.h>

/* lot_cases.c */
void unparks_one_in_order(struct kunit *test);
void unparks_all(struct kunit *test);
void colliding_keys_stay_apart(struct kunit *test);
void time_outs_race_with_unparks(struct kunit *test);
void lot_survives_bad_luck(struct kunit *test);
void unpark_wakes_only_its_own(struct kunit *test);

/* binsem_cases.c */
void binsem_admits_one(struct kunit *test);
void binsem_gives_up_cleanly(struct kunit *test);
void binsem_is_cheap(struct kunit *test);

#endif
