#include "cases.h"

static struct kunit_case cases[] = {
    KUNIT_CASE(unparks_one_in_order),      KUNIT_CASE(unparks_all),
    KUNIT_CASE(colliding_keys_stay_apart), KUNIT_CASE(time_outs_race_with_unparks),
    KUNIT_CASE(lot_survives_bad_luck),     KUNIT_CASE(binsem_admits_one),
    KUNIT_CASE(binsem_gives_up_cleanly),   KUNIT_CASE(unpark_wakes_only_its_own),
    KUNIT_CASE(binsem_is_cheap),           {0},
};

static struct kunit_suite suite = {.name = "parking", .test_cases = cases};
kunit_test_suite(suite);
