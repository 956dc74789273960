#include "process/capture.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    TICK_MILLISECONDS = 100,
    STALL_TICKS = 3000, /* ticks, not a clock, so that time spent suspended does not count */
    CHUNK_SIZE = 16384,
};

struct stream {
    int descriptor; /* -1 once it has ended */
    size_t keep;
    size_t size; /* of all that came */
    size_t kept;
    char *bytes;
};

static void keep(struct stream *stream, const char *chunk, size_t size)
{
    stream->size += size;
    if (size > stream->keep - stream->kept)
        size = stream->keep - stream->kept;
    stream->bytes = reallocate(stream->bytes, stream->kept + size + 1, 1);
    for (size_t i = 0; i < size; i++)
        stream->bytes[stream->kept++] = (char)(chunk[i] ? chunk[i] : '?');
    stream->bytes[stream->kept] = '\0';
}

/* Returns false on a flood. */
static bool drain(struct stream *stream)
{
    char chunk[CHUNK_SIZE];
    while (stream->descriptor >= 0 && stream->size <= SPAWN_MAX_OUTPUT) {
        const ssize_t got = TEMP_FAILURE_RETRY(read(stream->descriptor, chunk, sizeof chunk));
        if (got < 0 && errno == EAGAIN)
            break;
        if (got <= 0)
            stream->descriptor = -1;
        else
            keep(stream, chunk, (size_t)got);
    }
    return stream->size <= SPAWN_MAX_OUTPUT;
}

static bool has_ended(pid_t child)
{
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

static bool has_used_cpu(pid_t child, struct timespec *last)
{
    const struct timespec before = *last;
    clockid_t clock = 0;
    if (clock_getcpuclockid(child, &clock) != 0 || clock_gettime(clock, last) != 0)
        return true;
    return last->tv_sec != before.tv_sec || last->tv_nsec != before.tv_nsec;
}

static enum spawn_end watch(pid_t child, struct stream *output, struct stream *record,
                            bool may_idle)
{
    struct timespec used = {0};
    int closed_wait = 1; /* pipes close a moment before their process ends */
    for (unsigned idle_ticks = 0; idle_ticks < STALL_TICKS;) {
        const bool ended = has_ended(child);
        if (!drain(output) || !drain(record))
            return SPAWN_FLOODED;
        if (ended)
            return SPAWN_EXITED;

        struct pollfd pipes[] = {{output->descriptor, POLLIN, 0}, {record->descriptor, POLLIN, 0}};
        const bool closed = output->descriptor < 0 && record->descriptor < 0;
        const int wait =
            closed && closed_wait < TICK_MILLISECONDS ? closed_wait++ : TICK_MILLISECONDS;
        if (poll(pipes, COUNT_OF(pipes), wait) == 0)
            idle_ticks = may_idle || has_used_cpu(child, &used) ? 0 : idle_ticks + 1;
    }
    return SPAWN_STALLED;
}

struct spawn_result capture(pid_t child, int output, int record, bool may_idle)
{
    struct stream streams[] = {
        {.descriptor = output, .keep = SPAWN_KEPT_OUTPUT, .bytes = text_copy("")},
        {.descriptor = record, .keep = SPAWN_MAX_OUTPUT, .bytes = text_copy("")},
    };
    const enum spawn_end end = watch(child, &streams[0], &streams[1], may_idle);
    return (struct spawn_result){
        .end = end, .output = streams[0].bytes, .record = streams[1].bytes};
}
