/* The driver of the SH1106. It has page addressing only, and must not be sent the command that
 * selects an addressing mode. */
#include "fixture-fw/core/controllers/paged.h"

const ControllerDriver sh1106_driver = {.seek = paged_seek};
