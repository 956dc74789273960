/* Names for memory, values, tasks and source lines. */
#include "core/trace.h"

#include "core/solution.h"
#include "core/stage.h"
#include "core/symbols.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    LARGEST_DECIMAL = 9999, /* larger values are usually bit fields */
    MEMBERS_KEPT = 64,
};

bool (*trace_name_engine_place)(char name[ROW_TEXT_SIZE], const void *address);

void text_append(char *text, size_t size, const char *format, ...)
{
    const size_t length = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + length, size - length, format, arguments);
    va_end(arguments);
}

void text_append_tasks(char *text, size_t size, uint32_t tasks)
{
    for (const char *separator = ""; tasks != 0;) {
        text_append(text, size, "%s%s", separator, task_name_of((uint32_t)__builtin_ctz(tasks)));
        tasks &= tasks - 1;
        separator = (tasks & (tasks - 1)) != 0 ? ", " : " and ";
    }
}

static void name_with_offset(char name[ROW_TEXT_SIZE], const char *base, size_t offset)
{
    snprintf(name, ROW_TEXT_SIZE, "%s", base);
    if (offset != 0)
        text_append(name, ROW_TEXT_SIZE, "+%zu", offset);
}

/* "" if it is unknown. A long replay asks for the same few millions of times. */
static const char *member_of(const struct stage_object *object, size_t offset)
{
    static struct known_member {
        const char *object;
        size_t size;
        size_t offset;
        char path[ROW_TEXT_SIZE];
    } known[MEMBERS_KEPT];
    struct known_member *entry = &known[offset % MEMBERS_KEPT];

    if (entry->object != object->name || entry->size != object->size || entry->offset != offset) {
        *entry = (struct known_member){object->name, object->size, offset, ""};
        if (!symbols_member(object->name, offset, entry->path, sizeof entry->path))
            symbols_member(symbols_object_type(object->size), offset, entry->path,
                           sizeof entry->path);
    }
    return entry->path;
}

static void name_in_stage(char name[ROW_TEXT_SIZE], uint32_t offset)
{
    const int slot = stage_object_slot(offset, 1);
    if (slot < 0) {
        name_with_offset(
            name, offset < STAGE_OBJECTS_OFFSET ? "the test's data" : "memory outside the object",
            0);
        return;
    }
    const struct stage_object *object = &stage_header()->objects[slot];
    const size_t into = offset - object->offset;
    const char *member = member_of(object, into);
    name_with_offset(name, object->name, *member != '\0' ? 0 : into);
    if (*member != '\0')
        text_append(name, ROW_TEXT_SIZE, ".%s", member);
}

static bool name_known_place(char name[ROW_TEXT_SIZE], const void *address)
{
    uint32_t process = 0;
    uint32_t offset = 0;
    if (stage_locate(address, &process, &offset)) {
        name_in_stage(name, offset);
        return true;
    }
    if (solution_site(address) != 0) {
        if (!symbols_static(address, name, ROW_TEXT_SIZE))
            name_with_offset(name, "a static", 0);
        return true;
    }
    return trace_name_engine_place != NULL && trace_name_engine_place(name, address);
}

void trace_name_place(char name[ROW_TEXT_SIZE], const void *address)
{
    if (!name_known_place(name, address))
        name_with_offset(name, address == NULL ? "NULL" : "other memory", 0);
}

void trace_format_value(char text[VALUE_TEXT_SIZE], uint64_t value, uint32_t size)
{
    const uint64_t below_zero = size == sizeof(uint32_t) ? (uint32_t)-value : -value;
    char place[ROW_TEXT_SIZE];
    text[0] = '\0';
    if (value <= LARGEST_DECIMAL)
        text_append(text, VALUE_TEXT_SIZE, "%" PRIu64, value);
    else if (size >= sizeof(uint32_t) && below_zero <= LARGEST_DECIMAL)
        text_append(text, VALUE_TEXT_SIZE, "-%" PRIu64, below_zero);
    else if (size == sizeof(void *) && name_known_place(place, (const void *)(uintptr_t)value))
        text_append(text, VALUE_TEXT_SIZE, "&%s", place);
    else
        text_append(text, VALUE_TEXT_SIZE, "0x%" PRIx64, value);
}

const char *trace_error_name(int error)
{
    const char *name = strerrorname_np(error);
    return name != NULL ? name : "an error";
}

uint32_t trace_line(const struct call_stack *calls, uint32_t site)
{
    if (site == 0)
        return 0;
    struct source_place place = symbols_place(site);
    uint32_t depth = calls != NULL && calls->depth <= CALL_STACK_DEPTH ? calls->depth : 0;
    while (depth > 1 && calls->sites[depth - 1] != 0 && (place.line == 0 || place.calls == 1))
        place = symbols_place(calls->sites[--depth]);
    return place.line;
}

const char *trace_function(const struct call_stack *calls, uint32_t site)
{
    if (calls != NULL && calls->depth > 1)
        site = calls->sites[1];
    return site != 0 ? symbols_place(site).function : "";
}
