/* Turns operations into the words and source lines of a trace. Both engines use it. */
#ifndef HARNESS_TRACE_H
#define HARNESS_TRACE_H

#include "core/outcome.h"

/* Fills a row's action, place, before and after. A call that may sleep gets no ending. */
void trace_describe(struct trace_row *row, const struct operation *operation,
                    const struct effect *effect);

/* Names the memory at an address: "mutex.state", "table+64", "the guarded data". */
void trace_name_place(char name[ROW_TEXT_SIZE], const void *address);

/* An engine may set this to name memory of its own. Returns false for any other. */
extern bool (*trace_name_engine_place)(char name[ROW_TEXT_SIZE], const void *address);

void trace_format_value(char text[VALUE_TEXT_SIZE], uint64_t value, uint32_t size);

/* "EAGAIN", and so on. */
const char *trace_error_name(int error);

/* Appends to a fixed buffer, and cuts what does not fit. */
void text_append(char *text, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Appends "B", "B and C" or "A, B and C". */
void text_append_tasks(char *text, size_t size, uint32_t tasks);

/* The line to show for an operation at `site`: in a small wrapper, the line that called it. */
uint32_t trace_line(const struct call_stack *calls, uint32_t site);

/* The function that the test called. */
const char *trace_function(const struct call_stack *calls, uint32_t site);

/* The question that points the way when there is no more specific one. */
const char *finding_question(enum finding_kind kind);

#endif
