/* Draws a game: the steps so far, the source, the memory, the kernel's queues and the moves. */
#ifndef GRADING_BOARD_H
#define GRADING_BOARD_H

#include "report/page.h"
#include "study/game.h"

/* Shortens the trace and the source to fit `height` lines. `footer` comes last. */
void board_draw(const struct page *page, const struct game *game, size_t height,
                const char *footer);

#endif
