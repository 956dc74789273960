/*
 * The usual way to test a lock, for `make compare`: four threads increment a counter under it for
 * MILLISECONDS. It is linked with one solution. Exits with 1 on a wrong sum or a standstill.
 */
#include "bench/status.h"
#include "core/nanoseconds.h"
#include "stress/valgrind.h"

#include <err.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define OPTIONAL __attribute__((weak))

enum {
    THREADS = 4,
    PATIENCE_MILLISECONDS = 500,
    TRY_EVERY = 4,
};

extern const size_t mutex_size OPTIONAL;
void mutex_init(void *lock) OPTIONAL;
void mutex_lock(void *lock) OPTIONAL;
void mutex_unlock(void *lock) OPTIONAL;
int mutex_timedlock(void *lock, const struct timespec *deadline) OPTIONAL;

extern const size_t spin_size OPTIONAL;
void spin_init(void *lock) OPTIONAL;
void spin_lock(void *lock) OPTIONAL;
void spin_unlock(void *lock) OPTIONAL;
bool spin_trylock(void *lock) OPTIONAL;

static void *lock;
static volatile uint64_t counter;

/* Relaxed, so that they hide no race. */
static struct {
    _Atomic bool stop;
    _Atomic uint32_t finished;
    _Atomic uint64_t increments;
} books;

static bool try_to_take(void)
{
    struct timespec now;

    if (spin_trylock != NULL)
        return spin_trylock(lock);
    if (mutex_timedlock == NULL)
        return false;
    clock_gettime(CLOCK_MONOTONIC, &now);
    const struct timespec deadline =
        timespec_from_nanoseconds(timespec_to_nanoseconds(&now) + MILLISECOND / 10);
    return mutex_timedlock(lock, &deadline) == 0;
}

/* Without the annotations helgrind reports every lock, right or wrong. */
static void *increment(void *unused)
{
    for (uint32_t round = 0; !atomic_load_explicit(&books.stop, memory_order_relaxed); round++) {
        if (round % TRY_EVERY != 0 || !try_to_take())
            (mutex_lock != NULL ? mutex_lock : spin_lock)(lock);
        ANNOTATE_HAPPENS_AFTER(lock);
        counter++;
        ANNOTATE_HAPPENS_BEFORE(lock);
        (mutex_unlock != NULL ? mutex_unlock : spin_unlock)(lock);
        atomic_fetch_add_explicit(&books.increments, 1, memory_order_relaxed);
    }
    atomic_fetch_add_explicit(&books.finished, 1, memory_order_relaxed);
    return unused;
}

static void create_lock(void)
{
    const size_t size = mutex_init != NULL ? mutex_size : spin_size;

    lock = malloc(size);
    if (lock == NULL)
        err(STATUS_BROKEN, "cannot allocate the lock");
    (mutex_init != NULL ? mutex_init : spin_init)(memset(lock, 0xA5, size));
    VALGRIND_HG_DISABLE_CHECKING(lock, size);
    VALGRIND_HG_DISABLE_CHECKING(&books, sizeof books);
}

static bool all_finish(void)
{
    for (int waited = 0; waited < PATIENCE_MILLISECONDS; waited++) {
        if (atomic_load_explicit(&books.finished, memory_order_relaxed) == THREADS)
            return true;
        usleep(1000);
    }
    return false;
}

int main(int argc, char **argv)
{
    pthread_t threads[THREADS];

    if (argc != 2)
        errx(STATUS_USAGE, "usage: hammer MILLISECONDS");
    create_lock();
    for (int i = 0; i < THREADS; i++)
        if (pthread_create(&threads[i], NULL, increment, NULL) != 0)
            errx(STATUS_BROKEN, "cannot start a thread");
    usleep((useconds_t)strtoul(argv[1], NULL, 10) * 1000);
    atomic_store_explicit(&books.stop, true, memory_order_relaxed);
    if (!all_finish())
        _exit(STATUS_WRONG_LOCK);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    return counter == books.increments ? STATUS_PASSED : STATUS_WRONG_LOCK;
}
