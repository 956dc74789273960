/* Text as editors save it. */
#ifndef GRADING_ENCODING_H
#define GRADING_ENCODING_H

#include <stddef.h>
#include <stdint.h>

/*
 * Returns new UTF-8 text with LF line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or
 * Latin-1 with any line ends. Returns NULL if the bytes are not text.
 */
char *encoding_decode(const char *bytes, size_t size);

/* Reads one character and returns its size. A byte that starts none is taken as Latin-1. */
size_t utf8_read(const char *bytes, size_t size, uint32_t *code);

/* Writes up to four bytes and returns how many. */
size_t utf8_write(char *bytes, uint32_t code);

#endif
