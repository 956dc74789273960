/* The explorer's own memory. Running out ends the process, as a failure of the harness. */
#ifndef HARNESS_EXPLORE_STORAGE_H
#define HARNESS_EXPLORE_STORAGE_H

#include <stddef.h>
#include <stdint.h>

/* As realloc(), but a block never shrinks, and a forked child must not use it. */
void *explorer_resize(void *block, size_t size);
void explorer_free(void *block);

/* Makes room for one more element at `array[count]`. */
#define RESERVE_ONE(array, count, capacity)                                         \
    do {                                                                            \
        if ((count) == (capacity)) {                                                \
            (capacity) = (capacity)*2 + 64;                                         \
            (array) = explorer_resize(array, (size_t)(capacity) * sizeof *(array)); \
        }                                                                           \
    } while (0)

/* Private address space at a preferred address, which keeps pointers alike between runs. */
uint8_t *explorer_map(uintptr_t preferred, size_t size);

#endif
