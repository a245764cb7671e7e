/* Draws the pictures that the fixture computes itself, one line at a time. The bus must be open.
 * Each function stops at the first write that fails, and returns what bus_write() returned. */
#ifndef FIXTURE_FW_CORE_DISPLAY_DRAW_H
#define FIXTURE_FW_CORE_DISPLAY_DRAW_H

#include "fixture-fw/protocol/messages.h"
#include "patterns/pictures.h"

/* Draws a test picture. Returns OUTCOME_MALFORMED for an unknown picture, and for PICTURE_GREY on a
 * controller without grey levels. */
Outcome draw_picture(const Setup *setup, Picture picture);

/* Lights every second pixel. The top left pixel is lit, unless `inverse` is set. */
Outcome draw_checkerboard(const Setup *setup, bool inverse);

/* Lights the row `first` if `rows` is set, and otherwise the column `first`. Unless `step` is 0, it
 * also lights every `step`th one after that. All other pixels are dark. */
Outcome draw_lines(const Setup *setup, bool rows, uint8_t first, uint8_t step);

#endif
