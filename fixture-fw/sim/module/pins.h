/* Decodes a module's five buses from the levels of its pins, and reports to the referee any timing
 * that the datasheet forbids. The functions act on the socket that was chosen last. */
#ifndef FIXTURE_FW_SIM_MODULE_PINS_H
#define FIXTURE_FW_SIM_MODULE_PINS_H

#include "fixture-fw/sim/module/controller.h"

/* Chooses the socket for the other functions. module_select_socket() calls it. */
void pins_select_socket(uint8_t socket);

/* Starts the buses afresh and resets the controller, as happens when the logic supply comes on. The
 * controller must outlive the use of this socket. */
void pins_power_on(Controller *controller, uint8_t i2c_address, uint64_t now_ns);

/* Sets the data pin, as a mask, that the chip pulls low on I2C. It is D1 after pins_power_on(). */
void pins_set_sda_out(uint8_t pin);

/* Takes the levels of the pins at that time. `straps` has BS0 to BS2 as bits 0 to 2, and `control`
 * has the LINE_* bits. A data line that nobody drives must be given as high. */
void pins_set(uint64_t now_ns, uint8_t straps, uint8_t control, uint8_t data);

/* Returns whether RES# has had a pulse since the logic supply came on. */
bool pins_were_reset(void);

/* Sets *low and *high to the data lines that the chip itself now drives to those levels. */
void pins_get_drive(uint8_t *low, uint8_t *high);

/* Returns the levels of the data lines at that time, including what the chip drives. */
uint8_t pins_read(uint64_t now_ns);

#endif
