/* Shorthand for reading and building Jansson trees. Each reader accepts NULL and missing keys. */
#ifndef GRADING_TREE_H
#define GRADING_TREE_H

#include "util/strings.h"

#include <jansson.h>

const char *tree_text(const json_t *object, const char *key); /* or "" */
double tree_number(const json_t *object, const char *key);    /* or 0 */
int tree_integer(const json_t *object, const char *key);      /* or 0 */
bool tree_text_is(const json_t *object, const char *key, const char *text);

/* Adds the strings of the array at `key`. */
void tree_texts(const json_t *object, const char *key, struct strings *texts);

/* Text goes through text_printable(), so no string of a result holds a control character. */
json_t *tree_string(const char *text);
void tree_set_text(json_t *object, const char *key, const char *text);
void tree_set_textf(json_t *object, const char *key, const char *format, ...) PRINTF_LIKE(3);

/* Does the same for every string of a tree that came from elsewhere. */
void tree_make_printable(json_t *tree);

/* Rounded to hundredths, and an integer if whole. */
void tree_set_points(json_t *object, const char *key, double points);

/* Appends to the array at `key`, which it makes if need be. Takes the reference to `item`. */
void tree_append(json_t *object, const char *key, json_t *item);
void tree_append_texts(json_t *object, const char *key, const struct strings *texts);

/* Indented, with a final newline. */
char *tree_dump(const json_t *tree);

#endif
