/* The driver of the SSD1306. A part's initialisation may choose any of its three addressing modes,
 * so the driver selects page addressing afterwards. */
#include "fixture-fw/core/controllers/paged.h"

const ControllerDriver ssd1306_driver = {.after_init = paged_select_mode, .seek = paged_seek};
