/*
 * Memory as part of a state. The books and small objects are saved whole. All else is saved only
 * in chunks that some task has written, so a large table costs no more than its used buckets.
 */
#include "explore/memory.h"

#include "core/solution.h"
#include "core/stage.h"

#include <string.h>

enum {
    CHUNK_SIZE = 32,
    LARGEST_WHOLE_OBJECT = 256,
    SHARED = UINT8_MAX, /* a chunk of no one process */
};

struct span {
    uint8_t *live;
    uint32_t size;
};

struct chunk {
    struct span span;
    uint32_t place;
    uint8_t process;
    uint8_t initial[CHUNK_SIZE];
    uint8_t parked[CHUNK_SIZE]; /* its contents while another process is swapped in */
};

static struct span wholes[1 + SCENARIO_MAX_OBJECTS];
static uint32_t whole_count;
static size_t wholes_size;

static struct chunk *chunks;
static uint32_t chunk_count;
static uint32_t chunk_capacity;
static uint8_t *chunk_bitmap; /* by place */

static bool frozen;
static uint32_t entered_process;

static uint8_t *bitmap_byte(uint32_t place)
{
    return &chunk_bitmap[place / CHUNK_SIZE / 8];
}

static uint8_t bitmap_bit(uint32_t place)
{
    return (uint8_t)(1U << (place / CHUNK_SIZE % 8));
}

void image_reset(void)
{
    if (chunk_bitmap == NULL)
        chunk_bitmap = explorer_map(0, UINT32_MAX / CHUNK_SIZE / 8 + 1);
    while (chunk_count > 0)
        *bitmap_byte(chunks[--chunk_count].place) = 0;
    whole_count = 0;
    wholes_size = 0;
    frozen = false;
    entered_process = 0;
}

static void keep_whole(uint32_t offset, size_t size)
{
    const uint32_t rounded = (uint32_t)(size + 7) / 8 * 8;
    wholes[whole_count++] = (struct span){stage_view(0) + offset, rounded};
    wholes_size += rounded;
}

void image_freeze(void)
{
    keep_whole(STAGE_BOOKS_OFFSET, active_scenario->books_size);
    for (uint32_t slot = 0; slot < SCENARIO_MAX_OBJECTS; slot++) {
        const struct stage_object *object = &stage_header()->objects[slot];
        if (object->size != 0 && object->size <= LARGEST_WHOLE_OBJECT)
            keep_whole(object->offset, object->size);
    }
    frozen = true;
}

static void add_chunk(uint8_t *live, uint32_t place)
{
    RESERVE_ONE(chunks, chunk_count, chunk_capacity);
    struct chunk *chunk = &chunks[chunk_count++];
    *chunk = (struct chunk){
        .span = {live, CHUNK_SIZE}, .place = place, .process = (uint8_t)entered_process};
    if (place_region(place) == REGION_STAGE)
        chunk->process = SHARED;
    if (place_region(place) == REGION_STATICS &&
        place_offset(place) + CHUNK_SIZE > solution.statics_size)
        chunk->span.size = (uint32_t)solution.statics_size - place_offset(place);
    memcpy(chunk->initial, live, chunk->span.size);
    *bitmap_byte(place) |= bitmap_bit(place);
}

static bool is_kept_whole(uint32_t place)
{
    if (place_region(place) != REGION_STAGE)
        return false;
    const int slot = stage_object_slot(place, 1);
    return slot < 0 || stage_header()->objects[slot].size <= LARGEST_WHOLE_OBJECT;
}

void image_track(void *address, uint32_t place, uint32_t size)
{
    if (!frozen || is_kept_whole(place))
        return;
    const uint32_t lead = place % CHUNK_SIZE;
    for (uint32_t into = 0; into < lead + size; into += CHUNK_SIZE) {
        const uint32_t start = place - lead + into;
        if ((*bitmap_byte(start) & bitmap_bit(start)) == 0)
            add_chunk((uint8_t *)address - lead + into, start);
    }
}

void image_enter_process(uint32_t process)
{
    if (process == entered_process)
        return;
    for (struct chunk *chunk = chunks; chunk < chunks + chunk_count; chunk++) {
        if (chunk->process != entered_process)
            continue;
        memcpy(chunk->parked, chunk->span.live, chunk->span.size);
        memcpy(chunk->span.live, chunk->initial, chunk->span.size);
    }
    for (const struct chunk *chunk = chunks; chunk < chunks + chunk_count; chunk++) {
        if (chunk->process == process)
            memcpy(chunk->span.live, chunk->parked, chunk->span.size);
    }
    entered_process = process;
}

static uint8_t *contents(struct chunk *chunk)
{
    return chunk->process == SHARED || chunk->process == entered_process ? chunk->span.live
                                                                         : chunk->parked;
}

size_t image_size_limit(void)
{
    return wholes_size + (size_t)chunk_count * CHUNK_SIZE;
}

size_t image_books_size(void)
{
    return wholes[0].size;
}

size_t image_save(uint8_t *bytes)
{
    uint8_t *end = bytes;
    for (const struct span *whole = wholes; whole < wholes + whole_count; whole++)
        end = mempcpy(end, whole->live, whole->size);

    /* Unchanged chunks at the end are left off, so an image outlives the finding of new ones. */
    struct chunk *last = chunks + chunk_count;
    while (last > chunks && memcmp(contents(last - 1), last[-1].initial, last[-1].span.size) == 0)
        last--;
    for (struct chunk *chunk = chunks; chunk < last; chunk++)
        end = mempcpy(end, contents(chunk), chunk->span.size);
    return (size_t)(end - bytes);
}

void image_load(const uint8_t *bytes, size_t size)
{
    const uint8_t *end = bytes + size;
    for (const struct span *whole = wholes; whole < wholes + whole_count; whole++) {
        memcpy(whole->live, bytes, whole->size);
        bytes += whole->size;
    }
    for (struct chunk *chunk = chunks; chunk < chunks + chunk_count; chunk++) {
        memcpy(contents(chunk), bytes < end ? bytes : chunk->initial, chunk->span.size);
        bytes += bytes < end ? chunk->span.size : 0;
    }
}
