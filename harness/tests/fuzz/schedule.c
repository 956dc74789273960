/* Any text is refused with a reason, or is a schedule that survives being written and read back. */
#include "explore/schedule.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void check_round_trip(const struct schedule *first)
{
    char text[4096] = "";
    char problem[400] = "";
    struct schedule second = {0};
    if (!schedule_format(first, text, sizeof text))
        return;
    const bool parsed = schedule_parse(&second, text, problem, sizeof problem);
    assert(parsed && second.count == first->count && second.loop_length == first->loop_length);
    for (uint32_t i = 0; i < first->count; i++)
        assert(moves_equal(first->moves[i], second.moves[i]));
    schedule_free(&second);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    char *text = strndup((const char *)bytes, size);
    char problem[400] = "";
    struct schedule schedule = {0};
    if (schedule_parse(&schedule, text, problem, sizeof problem))
        check_round_trip(&schedule);
    else
        assert(*problem);
    schedule_free(&schedule);
    free(text);
    return 0;
}
