/* What the solution prints: counted, and shown as KTAP diagnostics or else dropped. */
#ifndef HARNESS_OUTPUT_H
#define HARNESS_OUTPUT_H

#include <stddef.h>
#include <stdint.h>

/* Charges the running task for `size` bytes. Past LIMIT_OUTPUT it does not return. */
void output_count(size_t size, uint32_t site);

/* If solution_output_shown, prints the text with "# " and the task's name before each line. */
void output_show(const char *text, size_t size);

/* Ends a line that the solution left open. */
void output_end_line(void);

#endif
