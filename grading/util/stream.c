#include "util/stream.h"

#include "util/fatal.h"

FILE *text_stream(char **text, size_t *size)
{
    FILE *stream = open_memstream(text, size);
    if (!stream)
        fatal(EXIT_BROKEN, "out of memory");
    return stream;
}
