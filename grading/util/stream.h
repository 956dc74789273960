/* Collects what is printed. */
#ifndef GRADING_STREAM_H
#define GRADING_STREAM_H

#include <stdio.h>

/* open_memstream() that cannot fail. *text is new memory, and valid once the stream is closed. */
FILE *text_stream(char **text, size_t *size);

#endif
