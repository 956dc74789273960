/* Keys from standard input: one at a time from a terminal, or as they come from a pipe. */
#ifndef GRADING_CONSOLE_H
#define GRADING_CONSOLE_H

#include <stdbool.h>
#include <stddef.h>

enum {
    KEY_NONE = -1, /* the time ran out */
    KEY_END = -2,  /* of the input */
    KEY_LEFT = 256,
    KEY_RIGHT,
    KEY_OTHER,
    WAIT_FOR_EVER = -1,
};

/* Whether a person is at both ends: input and output are a terminal, and we are in front. */
bool console_is_live(void);

/* Until it is closed or the program ends, a live console passes on each key at once, unechoed. */
void console_open(void);
void console_close(void);

/* On a live console, Ctrl-C and Ctrl-D come as 'q'. */
int console_key(int milliseconds);

/* The rest of the line; a live console shows the prompt and lets the user edit. Never NULL. */
char *console_line(const char *prompt);

/* These do nothing, and report no limit, unless the console is live. */
void console_clear(void);
size_t console_height(void);

#endif
