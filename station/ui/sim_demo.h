/* The window's part of the demonstration: the option --demo, and the buttons on the start page that
 * scan a badge or a tray. Without --demo, the functions here change nothing. */
#ifndef STATION_UI_SIM_DEMO_H
#define STATION_UI_SIM_DEMO_H

#include <glib.h>
#include <stdbool.h>

/* Adds --demo to the program's options. */
void sim_demo_add_options(GOptionContext *context);

/* Reads the demonstration's lots, and removes all destinations from app.settings, so that no report
 * of an invented lot is sent. Returns false with `error` set if the fixture is not simulated or the
 * lots cannot be read. */
bool sim_demo_prepare(GError **error);

/* Puts the buttons on the start page. Call it once. */
void sim_demo_init(void);

/* Shows the badge's button until an operator has signed in, and the trays' buttons after that. */
void sim_demo_refresh(void);

/* Appends the faults that the demonstration has for that lot to `faults`, each as K:FAULT. */
void sim_demo_add_faults(GStrvBuilder *faults, const char *lot_code);

#endif
