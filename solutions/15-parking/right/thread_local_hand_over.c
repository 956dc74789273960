/*
 * Each thread has one waiter in thread-local storage, and each bucket a ring with a ticket lock. An
 * unpark marks and wakes under the lock. The semaphore is fair: a release hands it straight to the
 * task that it unparks.
 */
#include "parking.h"

#include <errno.h>
#include <futexlab/futex.h>
#include <limits.h>
#include <stdatomic.h>

struct waiter {
    struct waiter *previous;
    struct waiter *next;
    const void *key;
    _Atomic uint32_t queued;
};

struct bucket {
    _Atomic uint32_t tickets;
    _Atomic uint32_t serving;
    struct waiter ring;
};

static struct bucket table[PARKING_MAX_BUCKETS];
static uint32_t bucket_count;
static _Thread_local struct waiter self;

void parking_init(uint32_t buckets)
{
    bucket_count = buckets;
    for (uint32_t i = 0; i < buckets; i++)
        table[i].ring.previous = table[i].ring.next = &table[i].ring;
}

static struct bucket *lock(const void *key)
{
    struct bucket *bucket = &table[(uintptr_t)key / 8 % bucket_count];
    const uint32_t ticket = atomic_fetch_add(&bucket->tickets, 1);
    for (uint32_t seen; (seen = atomic_load(&bucket->serving)) != ticket;)
        sys_futex_wait(&bucket->serving, seen);
    return bucket;
}

static void unlock(struct bucket *bucket)
{
    const uint32_t next = atomic_fetch_add(&bucket->serving, 1) + 1;
    if (atomic_load(&bucket->tickets) != next)
        sys_futex_wake(&bucket->serving, INT_MAX);
}

static struct waiter *find(struct bucket *bucket, const void *key)
{
    for (struct waiter *waiter = bucket->ring.next; waiter != &bucket->ring; waiter = waiter->next)
        if (waiter->key == key)
            return waiter;
    return NULL;
}

static void leave_ring(struct waiter *waiter)
{
    waiter->previous->next = waiter->next;
    waiter->next->previous = waiter->previous;
}

static void let_go(struct waiter *waiter)
{
    atomic_store(&waiter->queued, 0);
    sys_futex_wake(&waiter->queued, 1);
}

enum park_result park(const void *key, bool (*validate)(void *context),
                      void (*timed_out)(void *context, bool more), void *context,
                      const struct timespec *deadline)
{
    struct bucket *bucket = lock(key);
    if (!validate(context)) {
        unlock(bucket);
        return PARK_INVALID;
    }
    self.key = key;
    self.next = &bucket->ring;
    self.previous = bucket->ring.previous;
    self.previous->next = self.next->previous = &self;
    atomic_store(&self.queued, 1);
    unlock(bucket);

    do {
        if (!atomic_load(&self.queued))
            return PARK_UNPARKED;
    } while (sys_futex(&self.queued, FUTEX_WAIT_BITSET, 1, deadline, NULL,
                       FUTEX_BITSET_MATCH_ANY) == 0 ||
             errno != ETIMEDOUT);

    lock(key);
    const bool queued = atomic_load(&self.queued);
    if (queued) {
        leave_ring(&self);
        timed_out(context, find(bucket, key) != NULL);
    }
    unlock(bucket);
    return queued ? PARK_TIMED_OUT : PARK_UNPARKED;
}

bool unpark_one(const void *key, void (*callback)(void *context, bool found, bool more),
                void *context)
{
    struct bucket *bucket = lock(key);
    struct waiter *waiter = find(bucket, key);
    if (waiter)
        leave_ring(waiter);
    callback(context, waiter != NULL, find(bucket, key) != NULL);
    if (waiter)
        let_go(waiter);
    unlock(bucket);
    return waiter != NULL;
}

uint32_t unpark_all(const void *key)
{
    struct bucket *bucket = lock(key);
    uint32_t count = 0;
    for (struct waiter *waiter; (waiter = find(bucket, key)); count++) {
        leave_ring(waiter);
        let_go(waiter);
    }
    unlock(bucket);
    return count;
}

enum {
    AVAILABLE,
    TAKEN,
    AWAITED,
    SPINS = 40
};

struct binsem {
    _Atomic uint8_t state;
};

const size_t binsem_size = sizeof(struct binsem);

static bool change(struct binsem *binsem, uint8_t from, uint8_t to)
{
    return atomic_compare_exchange_strong(&binsem->state, &from, to);
}

static bool mark_awaited(void *context)
{
    struct binsem *binsem = context;
    return change(binsem, TAKEN, AWAITED) || atomic_load(&binsem->state) == AWAITED;
}

static void leave_the_mark(void *context, bool more)
{
    (void)context;
    (void)more;
}

static void hand_over(void *context, bool found, bool more)
{
    struct binsem *binsem = context;
    if (!more)
        atomic_store(&binsem->state, found ? TAKEN : AVAILABLE);
}

void binsem_init(struct binsem *binsem, bool available)
{
    atomic_init(&binsem->state, available ? AVAILABLE : TAKEN);
}

bool binsem_acquire_until(struct binsem *binsem, const struct timespec *deadline)
{
    for (;;) {
        for (int spins = 0; spins < SPINS; spins++)
            if (change(binsem, AVAILABLE, TAKEN))
                return true;
        const enum park_result result =
            park(binsem, mark_awaited, leave_the_mark, binsem, deadline);
        if (result != PARK_INVALID)
            return result == PARK_UNPARKED;
    }
}

void binsem_acquire(struct binsem *binsem)
{
    binsem_acquire_until(binsem, NULL);
}

void binsem_release(struct binsem *binsem)
{
    if (!change(binsem, TAKEN, AVAILABLE))
        unpark_one(binsem, hand_over, binsem);
}
