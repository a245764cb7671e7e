/* What the camera sees of a simulated module's dust and scratches: their shadows on the lit pixels,
 * and their shine under the side light. */
#ifndef FIXTURE_FW_SIM_OPTICS_SIDE_LIGHT_H
#define FIXTURE_FW_SIM_OPTICS_SIDE_LIGHT_H

#include "fixture-fw/sim/module/film.h"
#include "fixture-fw/sim/optics/camera.h"

/* Returns a copy of the specimen in which the pixels under the marks are dimmed. The caller frees
 * it with g_free(). */
Specimen *film_shade(const Film *film, const Specimen *specimen);

/* Adds what the side light shows to a photograph that was taken with that view: the marks, the
 * film's sheen, and the white targets beside the glass. `switched_on` is the state of the
 * firmware's pin. `shot` seeds the noise. */
void film_add_side_light(const Film *film, bool switched_on, const View *view, const Part *part,
                         uint32_t shot, Photo *photo);

#endif
