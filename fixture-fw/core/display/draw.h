/* Pictures that the fixture makes itself, a line at a time. */
#ifndef FIXTURE_FW_CORE_DISPLAY_DRAW_H
#define FIXTURE_FW_CORE_DISPLAY_DRAW_H

#include "fixture-fw/protocol/messages.h"
#include "patterns/pictures.h"

Outcome draw_picture(const Setup *setup, Picture picture);
/* Lights every second pixel, from the top left one or with `inverse` from its neighbour. */
Outcome draw_checkerboard(const Setup *setup, bool inverse);
/* Lights the row or column `first`, and every `step`th after it unless `step` is 0. */
Outcome draw_lines(const Setup *setup, bool rows, uint8_t first, uint8_t step);

#endif
