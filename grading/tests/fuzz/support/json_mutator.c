/* Lets libFuzzer change an input that is JSON as a tree. */
#include "util/tree.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room);

enum {
    RAW_EVERY = 4,
    LONGEST_STRING = 200,
};

static size_t below(size_t limit, unsigned *seed)
{
    return (size_t)rand_r(seed) % limit;
}

static json_t *odd_value(unsigned *seed)
{
    static const char *const values[] = {
        "0",
        "-1",
        "2",
        "7",
        "2147483647",
        "-2147483648",
        "9223372036854775807",
        "1e308",
        "null",
        "true",
        "[]",
        "{}",
        "[{}]",
        "[0]",
        "\"\"",
        "\"\\u001b\\n</\\u202e\\u00e9\"",
    };
    return json_loads(values[below(COUNT_OF(values), seed)], JSON_DECODE_ANY, NULL);
}

static json_t *changed_string(const char *old)
{
    char text[LONGEST_STRING];
    const size_t length = strnlen(old, sizeof text);
    memcpy(text, old, length);
    return json_stringn(text, LLVMFuzzerMutate((uint8_t *)text, length, sizeof text));
}

/* Returns the tree with one part changed, repeated or gone. NULL stands for gone. */
static json_t *changed(json_t *tree, unsigned *seed)
{
    if (below(8, seed) == 0)
        return below(2, seed) ? odd_value(seed) : NULL;
    if (json_is_string(tree))
        return changed_string(json_string_value(tree));
    if (json_array_size(tree) > 0) {
        const size_t index = below(json_array_size(tree), seed);
        if (below(4, seed) == 0)
            json_array_append_new(tree, json_deep_copy(json_array_get(tree, index)));
        else if (json_array_set_new(tree, index, changed(json_array_get(tree, index), seed)) != 0)
            json_array_remove(tree, index);
        return json_incref(tree);
    }
    if (json_object_size(tree) > 0) {
        void *at = json_object_iter(tree);
        for (size_t skipped = below(json_object_size(tree), seed); skipped > 0; skipped--)
            at = json_object_iter_next(tree, at);
        if (json_object_iter_set_new(tree, at, changed(json_object_iter_value(at), seed)) != 0)
            json_object_del(tree, json_object_iter_key(at));
        return json_incref(tree);
    }
    return odd_value(seed);
}

/* A changed byte seldom leaves JSON, and would test jansson more than what reads its tree. */
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed)
{
    json_t *old = below(RAW_EVERY, &seed) ? json_loadb((char *)bytes, size, 0, NULL) : NULL;
    json_t *new = old ? changed(old, &seed) : NULL;
    OWNED char *text = json_dumps(new, JSON_COMPACT);

    json_decref(old);
    json_decref(new);
    if (text == NULL || strlen(text) > room)
        return LLVMFuzzerMutate(bytes, size, room);
    return (size_t)((uint8_t *)mempcpy(bytes, text, strlen(text)) - bytes);
}
