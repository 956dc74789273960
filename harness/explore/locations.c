/* The atomic locations that a search has met, and how each is used. */
#include "explore/facts.h"

#include "explore/memory.h"

/* Locations past the number of holders share this one. It never forgets, so no race is invented. */
#define OVERFLOW_HOLDER ((holders)1 << 63)

static struct location *locations;
static uint32_t location_count;
static uint32_t location_capacity;
static holders next_holder;

#define FOR_EACH_LOCATION(location)                                                          \
    for (struct location * (location) = locations; (location) != locations + location_count; \
         (location)++)

void locations_reset(void)
{
    RESERVE_ONE(locations, 0, location_capacity);
    location_count = 0;
    next_holder = (holders)1 << FIRST_LOCATION_HOLDER;
}

uint32_t locations_count(void)
{
    return location_count;
}

struct location *location_at(uint32_t place, uint32_t size)
{
    FOR_EACH_LOCATION (location) {
        if (location->place == place && location->size == size)
            return location;
    }
    RESERVE_ONE(locations, location_count, location_capacity);
    const bool exact = knowledge.exact;
    locations[location_count] =
        (struct location){place, size, 0, exact, exact, exact, exact, exact};
    return &locations[location_count++];
}

holders location_holder(struct location *location)
{
    if (location->holder == 0) {
        location->holder = next_holder;
        if (next_holder != OVERFLOW_HOLDER)
            next_holder <<= 1;
    }
    return location->holder;
}

holders locations_overlapping(uint32_t place, uint32_t size)
{
    holders found = 0;
    FOR_EACH_LOCATION (location) {
        if (places_overlap(place, size, location->place, location->size))
            found |= location->holder;
    }
    return found;
}

holders locations_within(uint32_t place, uint32_t size)
{
    holders found = 0;
    FOR_EACH_LOCATION (location) {
        if (location->place >= place && location->place - place + (uint64_t)location->size <= size)
            found |= location->holder;
    }
    return found & ~OVERFLOW_HOLDER;
}

void locations_note_plain_access(uint32_t place, uint32_t size)
{
    FOR_EACH_LOCATION (location) {
        if (places_overlap(place, size, location->place, location->size))
            learn(&location->accessed_plainly);
    }
}
