/* Finds signal pins that are bridged or grounded. Every line has a pull-up, and the processor can
 * read it. So the scan pulls one line low at a time, and sees which others follow. It drives no
 * line high, so no fault can make two drivers fight. */
#ifndef FIXTURE_FW_CORE_TAIL_LINE_SCAN_H
#define FIXTURE_FW_CORE_TAIL_LINE_SCAN_H

#include "fixture-fw/protocol/tail.h"

/* Scans `pins`, and fills in the report's `bridges` and `grounded`, which must be 0. The level
 * shifters must be on, the straps low and all other lines released. It leaves them so, but with
 * RES# low. The chip is held in reset meanwhile, and so ignores the scan. */
void line_scan_run(PinSet pins, uint16_t reset_us, PinReport *report);

#endif
