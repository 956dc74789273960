/*
 * The word points to a list of sleepers, each of which waits on a word in its own stack frame.
 * Only the holder removes from the list.
 */
#include <futexlab/futex.h>
#include <sched.h>
#include <stdatomic.h>

enum {
    LOCKED = 1
};

struct sleeper {
    struct sleeper *next;
    _Atomic uint32_t woken;
};

struct mutex {
    _Atomic uintptr_t word; /* the newest sleeper, plus LOCKED */
};

const size_t mutex_size = sizeof(struct mutex);

void mutex_init(struct mutex *mutex)
{
    atomic_init(&mutex->word, 0);
}

static void sleep_if_unchanged(struct mutex *mutex, uintptr_t seen)
{
    struct sleeper self = {.next = (struct sleeper *)(seen - LOCKED)};

    if (!atomic_compare_exchange_strong(&mutex->word, &seen, (uintptr_t)&self + LOCKED))
        return;
    while (!atomic_load(&self.woken))
        sys_futex(&self.woken, FUTEX_WAIT_PRIVATE, 0, NULL, NULL, 0);
}

void mutex_lock(struct mutex *mutex)
{
    for (int looks = 1;; looks++) {
        const uintptr_t seen = atomic_fetch_or(&mutex->word, LOCKED);

        if (!(seen & LOCKED))
            return;
        if (looks < 4)
            sched_yield();
        else
            sleep_if_unchanged(mutex, seen);
    }
}

void mutex_unlock(struct mutex *mutex)
{
    uintptr_t seen = atomic_load(&mutex->word);
    struct sleeper *first;

    do {
        first = (struct sleeper *)(seen - LOCKED);
    } while (
        !atomic_compare_exchange_weak(&mutex->word, &seen, first ? (uintptr_t)first->next : 0));
    if (first != NULL) {
        atomic_store(&first->woken, 1);
        sys_futex(&first->woken, FUTEX_WAKE_PRIVATE, 1, NULL, NULL, 0);
    }
}
