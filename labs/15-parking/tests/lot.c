#include "lot.h"

#include "parking.h"

#include <string.h>

/* The context of one call's callbacks. */
struct call {
    struct lot_books *books;
    struct queue *queue;
    uint8_t task;
    uint8_t validations;
    uint8_t callbacks; /* of the other kind that the call has */
    bool answer;       /* what validate said, or the callback's `found` */
};

/* Made up, so that they hash alike on every run. Y is next to X; Z differs from X only high up. */
const void *key_address(enum key key)
{
    static const uintptr_t addresses[KEY_COUNT] = {0x1000, 0x1001, UINTPTR_MAX / 4 + 1 + 0x1000};
    return (const void *)addresses[key]; // NOLINT(performance-no-int-to-ptr)
}

static const char *const key_names[KEY_COUNT] = {"key X", "key Y", "key Z"};

static struct call call_on(struct lot_books *books, enum key key)
{
    return (struct call){books, &books->queues[key], (uint8_t)task_index(), 0, 0, false};
}

static const char *text_of(bool value)
{
    return value ? "true" : "false";
}

/* ---- The test's queues ---- */

static void enqueue(struct queue *queue, uint8_t task)
{
    if (!queue->inexact)
        queue->tasks[queue->length++] = task;
}

static bool dequeue(struct queue *queue, uint8_t task)
{
    uint8_t *place = memchr(queue->tasks, task, queue->length);
    if (!place)
        return false;
    queue->length--;
    memmove(place, place + 1, (size_t)(&queue->tasks[queue->length] - place));
    queue->tasks[queue->length] = 0;
    return true;
}

static void check_more(const struct queue *queue, const char *function, bool more)
{
    SCENARIO_CHECK(queue->inexact || more == (queue->length > 0), FINDING_WRONG_RESULT,
                   "%s's %s told its callback that `more` is %s, but the key's queue now holds %u.",
                   task_name(), function, text_of(more), queue->length);
}

/* ---- Callbacks ---- */

/* Lets the others run, which only the bucket's lock keeps out, and then locks the books. */
static void enter_callback(const struct call *call, const char *note)
{
    struct queue *queue = call->queue;
    SCENARIO_CHECK(call->task == task_index(), FINDING_WRONG_RESULT,
                   "%s runs a callback that belongs to %s's call.", task_name(),
                   task_name_of(call->task));
    books_lock();
    const uint8_t other = queue->in_callback;
    queue->in_callback = call->task + 1;
    books_unlock();
    SCENARIO_CHECK(other == 0, FINDING_TWO_HOLDERS,
                   "%s runs a callback while %s is still in one for the same key.", task_name(),
                   task_name_of(other - 1U));
    task_note(note);
    task_note(key_names[queue - call->books->queues]);
    task_pause();
    datum_write(&queue->guarded, 0);
    books_lock();
    queue->in_callback = 0;
}

static bool validate(void *context)
{
    struct call *call = context;
    SCENARIO_CHECK(call->validations++ == 0, FINDING_WRONG_RESULT,
                   "%s's park calls validate a second time.", task_name());
    enter_callback(call, "validate");
    call->answer = !call->queue->open;
    if (call->answer)
        enqueue(call->queue, call->task);
    books_unlock();
    task_note(call->answer ? "valid" : "not valid");
    return call->answer;
}

static void on_time_out(void *context, bool more)
{
    struct call *call = context;
    SCENARIO_CHECK(call->callbacks++ == 0 && call->answer, FINDING_WRONG_RESULT,
                   "%s's park calls timed_out although it is not in the queue.", task_name());
    enter_callback(call, "timed_out");
    SCENARIO_CHECK(call->queue->inexact || dequeue(call->queue, call->task), FINDING_WRONG_RESULT,
                   "%s's park calls timed_out although an unpark has taken it from the queue.",
                   task_name());
    check_more(call->queue, "park", more);
    books_unlock();
}

static void on_unpark(void *context, bool found, bool more)
{
    struct call *call = context;
    struct queue *queue = call->queue;
    SCENARIO_CHECK(call->callbacks++ == 0, FINDING_WRONG_RESULT,
                   "%s's unpark_one calls its callback a second time.", task_name());
    enter_callback(call, found ? "found one" : "found none");
    SCENARIO_CHECK(queue->inexact || found == (queue->length > 0), FINDING_WRONG_RESULT,
                   "%s's unpark_one told its callback that `found` is %s, but the key's queue "
                   "held %u.",
                   task_name(), text_of(found), queue->length);
    call->answer = found;
    queue->owed = (int8_t)(queue->owed + found);
    if (found && !queue->inexact) {
        const uint8_t front = queue->tasks[0];
        dequeue(queue, front);
        call->books->unparked[front] = true;
        datum_write(&call->books->letters[front], 0);
    }
    check_more(queue, "unpark_one", more);
    books_unlock();
}

/* ---- Calls ---- */

static void check_unparked(const struct call *call)
{
    struct queue *queue = call->queue;
    books_lock();
    const bool at_front = call->books->unparked[call->task];
    call->books->unparked[call->task] = false;
    const bool owed = queue->owed-- > 0 || queue->sweeps > 0;
    const bool inexact = queue->inexact;
    books_unlock();

    SCENARIO_CHECK(owed, FINDING_EARLY_RETURN,
                   "%s's park returned PARK_UNPARKED before any unpark of its key had finished "
                   "choosing it.",
                   task_name());
    SCENARIO_CHECK(at_front || inexact, FINDING_EARLY_RETURN,
                   "%s's park returned PARK_UNPARKED, but another task was at the front of the "
                   "queue.",
                   task_name());
    datum_read(&call->books->letters[call->task]);
}

static bool check_result(const struct call *call, enum park_result result)
{
    static const char *const names[] = {"PARK_INVALID", "PARK_UNPARKED", "PARK_TIMED_OUT"};
    SCENARIO_CHECK((unsigned)result <= PARK_TIMED_OUT, FINDING_WRONG_RESULT,
                   "%s's park returned %d, which is not a park_result.", task_name(), (int)result);
    task_note(names[result]);
    SCENARIO_CHECK(call->validations == 1, FINDING_WRONG_RESULT,
                   "%s's park returned without calling validate.", task_name());
    SCENARIO_CHECK(call->answer == (result != PARK_INVALID), FINDING_WRONG_RESULT,
                   "%s's park returned %s although validate said %s.", task_name(), names[result],
                   text_of(call->answer));
    SCENARIO_CHECK(call->callbacks == (result == PARK_TIMED_OUT), FINDING_WRONG_RESULT,
                   "%s's park returned %s %s calling timed_out.", task_name(), names[result],
                   call->callbacks ? "after" : "without");
    if (result == PARK_UNPARKED)
        check_unparked(call);
    return result == PARK_UNPARKED;
}

bool checked_park(struct lot_books *books, enum key key)
{
    struct call call = call_on(books, key);
    const enum park_result result = park(key_address(key), validate, on_time_out, &call, NULL);
    SCENARIO_CHECK(result != PARK_TIMED_OUT, FINDING_EARLY_RETURN,
                   "%s's park timed out although it has no deadline.", task_name());
    return check_result(&call, result);
}

bool checked_timed_park(struct lot_books *books, enum key key, enum patience patience)
{
    struct call call = call_on(books, key);
    const struct deadline deadline = deadline_begin(patience);
    const enum park_result result =
        park(key_address(key), validate, on_time_out, &call, &deadline.absolute);
    const bool passed = deadline_end();
    SCENARIO_CHECK(passed || result != PARK_TIMED_OUT, FINDING_EARLY_RETURN,
                   "%s's park timed out before its deadline.", task_name());
    return check_result(&call, result);
}

bool checked_unpark_one(struct lot_books *books, enum key key)
{
    struct call call = call_on(books, key);
    const bool found = unpark_one(key_address(key), on_unpark, &call);
    SCENARIO_CHECK(call.callbacks == 1, FINDING_WRONG_RESULT,
                   "%s's unpark_one returned without calling its callback.", task_name());
    SCENARIO_CHECK(found == call.answer, FINDING_WRONG_RESULT,
                   "%s's unpark_one returned %s, and told its callback the opposite.", task_name(),
                   text_of(found));
    return found;
}

uint32_t checked_unpark_all(struct lot_books *books, enum key key)
{
    struct queue *queue = &books->queues[key];
    task_pause();
    books_lock();
    memset(queue->tasks, 0, sizeof queue->tasks);
    queue->length = 0;
    queue->inexact = true;
    queue->sweeps++;
    books_unlock();
    task_note("unpark_all");
    task_note(key_names[key]);

    const uint32_t count = unpark_all(key_address(key));
    SCENARIO_CHECK(count < SCENARIO_MAX_TASKS, FINDING_WRONG_RESULT,
                   "%s's unpark_all returned %u, and there are not that many tasks.", task_name(),
                   count);
    books_lock();
    queue->sweeps--;
    queue->owed = (int8_t)(queue->owed + (int)count);
    books_unlock();
    return count;
}

void open_key(struct lot_books *books, enum key key)
{
    task_pause();
    books_lock();
    books->queues[key].open = true;
    books_unlock();
}

void await_parked(struct lot_books *books)
{
    await_quiet();
    task_note("all is quiet");
    for (uint32_t task = 0; task < SCENARIO_MAX_TASKS; task++)
        SCENARIO_CHECK(!books->unparked[task], FINDING_LOST_WAKEUP,
                       "%s is still asleep, although it was at the front of its queue when "
                       "unpark_one reported that it had found someone.",
                       task_name_of(task));
}

void frees_the_rest(void *books, uint32_t unused)
{
    struct lot_books *lot = books;
    (void)unused;
    for (;;) {
        await_parked(lot);
        enum key key = KEY_X;
        while (key < KEY_COUNT && lot->queues[key].length == 0)
            key++;
        if (key == KEY_COUNT)
            return;
        checked_unpark_one(lot, key);
    }
}

void lot_finish(void *books)
{
    const struct lot_books *lot = books;
    for (enum key key = KEY_X; key < KEY_COUNT; key++)
        SCENARIO_CHECK(lot->queues[key].owed == 0, FINDING_WRONG_RESULT,
                       "The unparks reported %s tasks than returned PARK_UNPARKED.",
                       lot->queues[key].owed > 0 ? "more" : "fewer");
}
