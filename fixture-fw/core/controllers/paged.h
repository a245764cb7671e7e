/* Page addressing, which all controllers with LAYOUT_PAGES share. */
#ifndef FIXTURE_FW_CORE_CONTROLLERS_PAGED_H
#define FIXTURE_FW_CORE_CONTROLLERS_PAGED_H

#include "fixture-fw/core/controllers/drivers.h"

/* Selects page addressing, on a controller that has other addressing modes too. It fails as
 * bus_write() does. */
Outcome paged_select_mode(void);

/* Points the controller at one column of a page. It fails as bus_write() does. */
Outcome paged_set_address(uint8_t page, uint8_t column);

/* Points the controller at the left end of the picture in a page. It is the `seek` of a
 * ControllerDriver, and fails as bus_write() does. */
Outcome paged_seek(const Setup *setup, uint8_t page, RamAccess access);

#endif
