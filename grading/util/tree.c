#include "util/tree.h"

const char *tree_text(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

double tree_number(const json_t *object, const char *key)
{
    return json_number_value(json_object_get(object, key));
}

int tree_integer(const json_t *object, const char *key)
{
    return (int)json_integer_value(json_object_get(object, key));
}

bool tree_text_is(const json_t *object, const char *key, const char *text)
{
    return text_equal(tree_text(object, key), text);
}

void tree_texts(const json_t *object, const char *key, struct strings *texts)
{
    const json_t *array = json_object_get(object, key);
    for (size_t i = 0; i < json_array_size(array); i++)
        if (json_is_string(json_array_get(array, i)))
            strings_add(texts, json_string_value(json_array_get(array, i)));
}

json_t *tree_string(const char *text)
{
    OWNED char *printable = text_printable(text);
    return json_string(printable);
}

void tree_set_text(json_t *object, const char *key, const char *text)
{
    json_object_set_new(object, key, tree_string(text));
}

void tree_set_textf(json_t *object, const char *key, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    OWNED char *text = text_vformat(format, arguments);
    va_end(arguments);
    tree_set_text(object, key, text);
}

void tree_make_printable(json_t *tree)
{
    if (json_is_string(tree)) {
        OWNED char *printable = text_printable(json_string_value(tree));
        json_string_set(tree, printable);
    }
    for (size_t i = 0; i < json_array_size(tree); i++)
        tree_make_printable(json_array_get(tree, i));
    for (void *at = json_object_iter(tree); at; at = json_object_iter_next(tree, at))
        tree_make_printable(json_object_iter_value(at));
}

void tree_set_points(json_t *object, const char *key, double points)
{
    const json_int_t hundredths = (json_int_t)(points * 100 + 0.5);
    json_object_set_new(object, key,
                        hundredths % 100 == 0 ? json_integer(hundredths / 100)
                                              : json_real((double)hundredths / 100));
}

void tree_append(json_t *object, const char *key, json_t *item)
{
    if (!json_is_array(json_object_get(object, key)))
        json_object_set_new(object, key, json_array());
    json_array_append_new(json_object_get(object, key), item);
}

void tree_append_texts(json_t *object, const char *key, const struct strings *texts)
{
    for (size_t i = 0; i < texts->count; i++)
        tree_append(object, key, tree_string(texts->items[i]));
}

char *tree_dump(const json_t *tree)
{
    char *text = json_dumps(tree, JSON_INDENT(2) | JSON_REAL_PRECISION(12));
    if (text == NULL)
        fatal(EXIT_BROKEN, "out of memory");
    text_extend(&text, "\n");
    return text;
}
