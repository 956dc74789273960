/* Lab 15: a parking lot, and a one-byte semaphore on it. The contract is in parking.h. */
#include "parking.h"

#include <errno.h>
#include <futexlab/futex.h>
#include <futexlab/todo.h>
#include <stdatomic.h>

/* ---- The lot. Declare its table here, as a static array of buckets. ---- */

void parking_init(uint32_t buckets)
{
    (void)buckets;
    TODO();
}

enum park_result park(const void *key, bool (*validate)(void *context),
                      void (*timed_out)(void *context, bool more), void *context,
                      const struct timespec *deadline)
{
    (void)key;
    (void)validate;
    (void)timed_out;
    (void)context;
    (void)deadline;
    TODO();
    return PARK_INVALID;
}

bool unpark_one(const void *key, void (*callback)(void *context, bool found, bool more),
                void *context)
{
    (void)key;
    (void)callback;
    (void)context;
    TODO();
    return false;
}

uint32_t unpark_all(const void *key)
{
    (void)key;
    TODO();
    return 0;
}

/* ---- The binary semaphore ---- */

struct binsem {
    _Atomic uint8_t byte; /* Say what each bit means. */
};

const size_t binsem_size = sizeof(struct binsem);

void binsem_init(struct binsem *binsem, bool available)
{
    (void)binsem;
    (void)available;
    TODO();
}

void binsem_acquire(struct binsem *binsem)
{
    (void)binsem;
    TODO();
}

bool binsem_acquire_until(struct binsem *binsem, const struct timespec *deadline)
{
    (void)binsem;
    (void)deadline;
    TODO();
    return false;
}

void binsem_release(struct binsem *binsem)
{
    (void)binsem;
    TODO();
}
