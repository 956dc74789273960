/* A lab's hints.md: sections headed `## topic`, each a numbered list from nudge to near answer. */
#ifndef GRADING_HINTS_FILE_H
#define GRADING_HINTS_FILE_H

#include "util/strings.h"

#define HINTS_FIRST_TOPIC "start" /* every lab has it, and it serves when no other fits */

/*
 * Adds the hints of one section. In each, a line is a paragraph, or a line of code if it starts
 * with a space. Code is what the Markdown fences, or indents by four more than the hint's text.
 */
void hints_read(const char *markdown, const char *topic, struct strings *hints);

#endif
