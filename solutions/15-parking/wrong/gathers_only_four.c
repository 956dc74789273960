/*
 * unpark_all has room to gather four waiters, and leaves the rest in the queue.
 * Finding: wrong-result
 */
#include "parking.h"

#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

struct waiter {
    const void *key;
    struct waiter *next;
    _Atomic uint32_t dismissed;
};

enum {
    FREE,
    HELD,
    CONTENDED
};

struct bucket {
    _Atomic uint32_t lock;
    struct waiter *first;
};

static struct bucket table[PARKING_MAX_BUCKETS];
static uint32_t bucket_count;

static void wake(_Atomic uint32_t *word)
{
    sys_futex(word, FUTEX_WAKE_PRIVATE, 1, NULL, NULL, 0);
}

static bool sleep_on(_Atomic uint32_t *word, uint32_t expected, const struct timespec *deadline)
{
    const long result = sys_futex(word, FUTEX_WAIT_BITSET_PRIVATE, expected, deadline, NULL,
                                  FUTEX_BITSET_MATCH_ANY);
    return result == 0 || errno != ETIMEDOUT;
}

static struct bucket *lock_bucket(const void *key)
{
    const uint64_t hash = (uintptr_t)key * UINT64_C(0x9E3779B97F4A7C15) >> 32;
    struct bucket *bucket = &table[hash % bucket_count];

    uint32_t expected = FREE;
    if (!atomic_compare_exchange_strong_explicit(&bucket->lock, &expected, HELD,
                                                 memory_order_acquire, memory_order_relaxed))
        while (atomic_exchange_explicit(&bucket->lock, CONTENDED, memory_order_acquire) != FREE)
            sleep_on(&bucket->lock, CONTENDED, NULL);
    return bucket;
}

static void unlock_bucket(struct bucket *bucket)
{
    if (atomic_exchange_explicit(&bucket->lock, FREE, memory_order_release) == CONTENDED)
        wake(&bucket->lock);
}

static struct waiter **link_to(struct waiter **link, const struct waiter *waiter)
{
    while (*link && *link != waiter)
        link = &(*link)->next;
    return link;
}

static struct waiter **link_to_key(struct waiter **link, const void *key)
{
    while (*link && (*link)->key != key)
        link = &(*link)->next;
    return link;
}

static struct waiter *unlink_at(struct waiter **link)
{
    struct waiter *waiter = *link;
    if (waiter)
        *link = waiter->next;
    return waiter;
}

static bool holds_key(struct bucket *bucket, const void *key)
{
    return *link_to_key(&bucket->first, key) != NULL;
}

static void dismiss(struct waiter *waiter)
{
    atomic_store_explicit(&waiter->dismissed, 1, memory_order_release);
    wake(&waiter->dismissed);
}

static bool await_dismissal(struct waiter *self, const struct timespec *deadline)
{
    while (!atomic_load_explicit(&self->dismissed, memory_order_acquire))
        if (!sleep_on(&self->dismissed, 0, deadline))
            return false;
    return true;
}

void parking_init(uint32_t buckets)
{
    bucket_count = buckets;
}

enum park_result park(const void *key, bool (*validate)(void *context),
                      void (*timed_out)(void *context, bool more), void *context,
                      const struct timespec *deadline)
{
    struct waiter self = {.key = key};

    struct bucket *bucket = lock_bucket(key);
    const bool valid = validate(context);
    if (valid)
        *link_to(&bucket->first, NULL) = &self;
    unlock_bucket(bucket);
    if (!valid)
        return PARK_INVALID;

    if (await_dismissal(&self, deadline))
        return PARK_UNPARKED;

    bucket = lock_bucket(key);
    const bool was_queued = unlink_at(link_to(&bucket->first, &self)) != NULL;
    if (was_queued)
        timed_out(context, holds_key(bucket, key));
    unlock_bucket(bucket);
    if (was_queued)
        return PARK_TIMED_OUT;

    await_dismissal(&self, NULL);
    return PARK_UNPARKED;
}

bool unpark_one(const void *key, void (*callback)(void *context, bool found, bool more),
                void *context)
{
    struct bucket *bucket = lock_bucket(key);
    struct waiter *waiter = unlink_at(link_to_key(&bucket->first, key));
    const bool found = waiter != NULL;
    callback(context, found, holds_key(bucket, key));
    unlock_bucket(bucket);

    if (found)
        dismiss(waiter);
    return found;
}

uint32_t unpark_all(const void *key)
{
    struct waiter *gathered = NULL;
    uint32_t room = 4;
    struct bucket *bucket = lock_bucket(key);
    for (struct waiter **link = link_to_key(&bucket->first, key); *link && room-- > 0;
         link = link_to_key(link, key)) {
        struct waiter *waiter = unlink_at(link);
        waiter->next = gathered;
        gathered = waiter;
    }
    unlock_bucket(bucket);

    uint32_t count = 0;
    for (; gathered; count++)
        dismiss(unlink_at(&gathered));
    return count;
}

enum {
    TAKEN = 1,
    PARKED = 2,
    SPIN_LIMIT = 10,
};

struct binsem {
    _Atomic uint8_t byte;
};

const size_t binsem_size = sizeof(struct binsem);

void binsem_init(struct binsem *binsem, bool available)
{
    atomic_init(&binsem->byte, available ? 0 : TAKEN);
}

static bool is_taken_and_marked(void *context)
{
    struct binsem *binsem = context;
    return atomic_load_explicit(&binsem->byte, memory_order_relaxed) == (TAKEN | PARKED);
}

static void unmark_if_last(void *context, bool more)
{
    struct binsem *binsem = context;
    if (!more)
        atomic_fetch_and_explicit(&binsem->byte, (uint8_t)~PARKED, memory_order_relaxed);
}

static void make_available(void *context, bool found, bool more)
{
    struct binsem *binsem = context;
    (void)found;
    atomic_store_explicit(&binsem->byte, more ? PARKED : 0, memory_order_release);
}

static bool try_acquire(struct binsem *binsem)
{
    return !(atomic_fetch_or_explicit(&binsem->byte, TAKEN, memory_order_acquire) & TAKEN);
}

static void spin_briefly(struct binsem *binsem)
{
    for (int spins = 0; spins < SPIN_LIMIT; spins++)
        if (atomic_load_explicit(&binsem->byte, memory_order_relaxed) != TAKEN)
            return;
}

bool binsem_acquire_until(struct binsem *binsem, const struct timespec *deadline)
{
    if (try_acquire(binsem))
        return true;
    spin_briefly(binsem);

    while (!try_acquire(binsem)) {
        atomic_fetch_or_explicit(&binsem->byte, PARKED, memory_order_relaxed);
        if (park(binsem, is_taken_and_marked, unmark_if_last, binsem, deadline) == PARK_TIMED_OUT)
            return false;
    }
    return true;
}

void binsem_acquire(struct binsem *binsem)
{
    binsem_acquire_until(binsem, NULL);
}

void binsem_release(struct binsem *binsem)
{
    uint8_t expected = TAKEN;
    if (!atomic_compare_exchange_strong_explicit(&binsem->byte, &expected, 0, memory_order_release,
                                                 memory_order_relaxed))
        unpark_one(binsem, make_available, binsem);
}
