/*
 * Linked into every program by `make own-coverage`, and into no other build.
 *
 * gcov saves its counts at exit, which a process that is confined, killed or replaced cannot do.
 * So each process counts straight into a shared file, $FUTEXLAB_COUNTS. A program that is started
 * with FUTEXLAB_SAVE_COUNTS does nothing but hand its totals to gcov.
 */
#include <err.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    COUNTS_FD = 200, /* how the file reaches a confined process, which may not open it */
    MAX_PROGRAMS = 128,
    LANES = 16, /* so that processes which run together seldom fight over a cache line */
    LANE_SIZE = 512 * 1024,
    STATUS_BROKEN = 3,
};

/* The first lane's worth of the file says which program has which lanes. */
#define FILE_SIZE ((off_t)(1 + MAX_PROGRAMS * LANES) * LANE_SIZE)
#define FNV_PRIME UINT64_C(0x100000001b3)
#define OWN __attribute__((visibility("hidden")))

/* From counters.ld. */
extern uint64_t counters_start[] OWN, counters_end[] OWN;
extern const uint32_t code_start[] OWN, code_end[] OWN;

void __real___gcov_init(void *object);
void __wrap___gcov_init(void *object) OWN;
void __real_close_descriptors_from(int first) __attribute__((weak));
void __wrap_close_descriptors_from(int first) OWN;

static bool saving(void)
{
    return getenv("FUTEXLAB_SAVE_COUNTS") != NULL;
}

/* gcov neither saves nor, after a fork, clears the counters that it has not been told of. */
void __wrap___gcov_init(void *object)
{
    if (saving())
        __real___gcov_init(object);
}

void __wrap_close_descriptors_from(int first)
{
    for (; first < COUNTS_FD; first++)
        close(first);
    __real_close_descriptors_from(first == COUNTS_FD ? first + 1 : first);
}

static size_t counters_size(void)
{
    return (uintptr_t)counters_end - (uintptr_t)counters_start;
}

static void *map(void *place, size_t size, off_t offset)
{
    void *mapped = mmap(place, size, PROT_READ | PROT_WRITE, MAP_SHARED | (place ? MAP_FIXED : 0),
                        COUNTS_FD, offset);
    if (mapped == MAP_FAILED)
        err(STATUS_BROKEN, "cannot map the coverage counts");
    return mapped;
}

/* The same for a program that a test has copied, or linked again from its objects. Never 0. */
static uint64_t program_key(void)
{
    uint64_t key = 0;
    for (size_t i = 0; i < ((uintptr_t)code_end - (uintptr_t)code_start) / sizeof *code_start; i++)
        key = (key ^ code_start[i]) * FNV_PRIME;
    return key | 1;
}

static off_t find_first_lane(void)
{
    _Atomic uint64_t *keys = map(NULL, LANE_SIZE, 0);
    const uint64_t key = program_key();

    for (off_t i = 0; i < MAX_PROGRAMS && counters_size() <= LANE_SIZE; i++) {
        uint64_t found = 0;
        if (atomic_compare_exchange_strong(&keys[i], &found, key) || found == key) {
            munmap((void *)keys, LANE_SIZE);
            return (1 + i * LANES) * LANE_SIZE;
        }
    }
    errx(STATUS_BROKEN, "no room for the coverage counts: raise MAX_PROGRAMS or LANE_SIZE");
}

static _Noreturn void save_totals(off_t first_lane)
{
    for (off_t lane = 0; lane < LANES; lane++) {
        const uint64_t *counts = map(NULL, counters_size(), first_lane + lane * LANE_SIZE);
        for (size_t i = 0; i < counters_size() / sizeof *counts; i++)
            counters_start[i] += counts[i];
    }
    exit(0);
}

static bool open_by_name(void)
{
    const char *path = getenv("FUTEXLAB_COUNTS");
    const int file = path ? open(path, O_RDWR) : -1;
    if (file < 0)
        return false;
    const bool opened = ftruncate(file, FILE_SIZE) == 0 && dup2(file, COUNTS_FD) >= 0;
    close(file);
    return opened;
}

static bool is_inherited(void)
{
    struct stat status;
    return fstat(COUNTS_FD, &status) == 0 && status.st_size == FILE_SIZE;
}

/* After gcov's own constructors, and before those that register commands and tests. */
__attribute__((constructor(101))) static void share_counters(void)
{
    if (counters_size() == 0)
        return;
    const bool named = open_by_name();
    if (!named && !is_inherited())
        return;
    const off_t first_lane = find_first_lane();
    if (saving())
        save_totals(first_lane);
    map(counters_start, counters_size(), first_lane + (off_t)(getpid() % LANES) * LANE_SIZE);
    if (!named)
        close(COUNTS_FD);
}
