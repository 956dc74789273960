/* A parking lot, and a one-byte binary semaphore on it. */
#include "parking.h"

#include <errno.h>
#include <futexlab/futex.h>
#include <stdatomic.h>

/* ---- Buckets ---- */

/* Lives on the stack of a thread in park(). */
struct waiter {
    const void *key;
    struct waiter *next;
    _Atomic uint32_t dismissed; /* 1 once the unparker has finished with this struct */
};

enum {
    FREE,
    HELD,
    CONTENDED
};

struct bucket {
    _Atomic uint32_t lock; /* the mutex of lab 08; guards the list */
    struct waiter *first;  /* of every key that hashes here, oldest first */
};

static struct bucket table[PARKING_MAX_BUCKETS];
static uint32_t bucket_count;

static void wake(_Atomic uint32_t *word)
{
    sys_futex(word, FUTEX_WAKE_PRIVATE, 1, NULL, NULL, 0);
}

/* False once the deadline has passed. Only the bitset form of the call takes an absolute time. */
static bool sleep_on(_Atomic uint32_t *word, uint32_t expected, const struct timespec *deadline)
{
    const long result = sys_futex(word, FUTEX_WAIT_BITSET_PRIVATE, expected, deadline, NULL,
                                  FUTEX_BITSET_MATCH_ANY);
    return result == 0 || errno != ETIMEDOUT;
}

static struct bucket *lock_bucket(const void *key)
{
    /* Addresses are often round numbers. Multiplying by 2^64 / phi mixes them into the top half. */
    const uint64_t hash = (uintptr_t)key * UINT64_C(0x9E3779B97F4A7C15) >> 32;
    struct bucket *bucket = &table[hash % bucket_count];

    /* Both ways in acquire, which pairs with the release in unlock_bucket. */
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

/* The link that points to `waiter`, or else the NULL link at the end of the list. */
static struct waiter **link_to(struct waiter **link, const struct waiter *waiter)
{
    while (*link && *link != waiter)
        link = &(*link)->next;
    return link;
}

/* The same for the first waiter with this key. */
static struct waiter **link_to_key(struct waiter **link, const void *key)
{
    while (*link && (*link)->key != key)
        link = &(*link)->next;
    return link;
}

/* Returns the waiter that it removed, or NULL at the end of the list. */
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

/* ---- The lot ---- */

/* After the store the waiter may be gone. The wake uses only its address, which is harmless. */
static void dismiss(struct waiter *waiter)
{
    /* Release: pairs with the acquire in await_dismissal. */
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

/* An unused lot has empty, unlocked buckets already. */
void parking_init(uint32_t buckets)
{
    bucket_count = buckets;
}

/*
 * A time-out and an unpark can race. Whoever takes the waiter from the list has won.
 *
 *     parker                          unparker
 *     its sleep times out
 *                                     unlinks it, tells the callback "found"
 *     is not in the list
 *     waits, for its struct is in use
 *                                     dismisses it
 *     returns PARK_UNPARKED
 */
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
    /* Gather them first, so that the system calls are made with the bucket unlocked. */
    struct waiter *gathered = NULL;
    struct bucket *bucket = lock_bucket(key);
    for (struct waiter **link = link_to_key(&bucket->first, key); *link;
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

/* ---- The binary semaphore ---- */

enum {
    TAKEN = 1,
    PARKED = 2,
    SPIN_LIMIT = 10,
};

struct binsem {
    /*
     * TAKEN   not available
     * PARKED  the queue may hold someone; cleared only in a callback, when it is known to be empty
     */
    _Atomic uint8_t byte;
};

const size_t binsem_size = sizeof(struct binsem);

void binsem_init(struct binsem *binsem, bool available)
{
    atomic_init(&binsem->byte, available ? 0 : TAKEN);
}

/*
 * In this state alone a release is bound to come to the bucket, where it will find us. Relaxed: the
 * bucket's lock orders us with the callback of that release.
 */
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

/* A store is enough: only we can clear TAKEN, and a PARKED that we wipe out fails validation. */
static void make_available(void *context, bool found, bool more)
{
    struct binsem *binsem = context;
    (void)found;
    atomic_store_explicit(&binsem->byte, more ? PARKED : 0, memory_order_release);
}

static bool try_acquire(struct binsem *binsem)
{
    /* Acquire: pairs with the releases in binsem_release and make_available. */
    return !(atomic_fetch_or_explicit(&binsem->byte, TAKEN, memory_order_acquire) & TAKEN);
}

/* Stops early if others are parked already: the holder is then unlikely to be quick. */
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

    /* An unparked thread tries again even when late: nobody else was woken in its place. */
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
