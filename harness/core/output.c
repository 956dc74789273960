#include "core/output.h"

#include "core/task.h"

#include <ctype.h>
#include <stdio.h>

static const struct task_context *line_owner;
static bool line_is_open;
static size_t shown_size;

void output_count(size_t size, uint32_t site)
{
    if (!current_task)
        return;
    if (size > LIMIT_OUTPUT || current_task->output_size + size > LIMIT_OUTPUT)
        task_fail_at(site, FINDING_CRASH, "%s floods the output: it prints over %d bytes in a row.",
                     task_name(), LIMIT_OUTPUT);
    current_task->output_size += (uint32_t)size;
}

void output_end_line(void)
{
    if (line_is_open)
        putchar('\n');
    line_is_open = false;
}

static void show_character(unsigned char character)
{
    if (!line_is_open)
        printf("  # %s prints: ", current_task ? task_name() : "the solution");
    line_is_open = true;
    if (character == '\n')
        output_end_line();
    else
        putchar(iscntrl(character) && character != '\t' ? '?' : character);
}

void output_show(const char *text, size_t size)
{
    if (!solution_output_shown)
        return;
    flockfile(stdout);
    if (line_owner != current_task)
        output_end_line();
    line_owner = current_task;
    for (size_t i = 0; i < size && shown_size < LIMIT_OUTPUT; i++, shown_size++)
        show_character((unsigned char)text[i]);
    /* Another process could not know that this one has a line open. */
    if (active_engine && active_engine->concurrent)
        output_end_line();
    fflush(stdout);
    funlockfile(stdout);
}
