/* The dust and the scratches on a simulated module. A mark lies above the pixels, so it shades them
 * without changing their current. optics/side_light.h shows the marks to the camera. */
#ifndef FIXTURE_FW_SIM_MODULE_FILM_H
#define FIXTURE_FW_SIM_MODULE_FILM_H

#include "config/src/part.h"

/* These are the faults that film_inject() takes, for a list in a message. */
#define FILM_FAULTS                                                                                \
    "speck=R:C, fixed-speck=R:C, scratch=R:C:LENGTH:WIDTH, film-scratch=R:C:LENGTH:WIDTH, "        \
    "dust=N, dead-side-light, stuck-side-light"

/* A module has at most this many marks. */
#define FILM_MAX_MARKS 256

typedef enum {
    LAYER_LOOSE,     /* It lies on the protective film, and cleaning removes it. */
    LAYER_FILM,      /* It is in the protective film, which the datasheets allow. */
    LAYER_POLARIZER, /* It is a blemish of the module. */
} FilmLayer;

/* A strip with round ends. A speck is one whose length equals its width. */
typedef struct {
    FilmLayer layer;
    double x_m, y_m; /* Its middle, from the top left corner of the pixels. */
    double length_m, width_m, turn_rad;
    double opacity; /* The share of the pixels' light that it stops. */
    double shine;   /* Its light under the side light, as a share of a lit pixel's. */
} FilmMark;

/* A zeroed Film is a clean module under a side light that works. */
typedef struct {
    FilmMark marks[FILM_MAX_MARKS];
    uint32_t count;
    bool light_dead, light_stuck_on; /* These are faults of the fixture. */
} Film;

/* Returns whether `name` is that of a fault that film_inject() takes. */
bool film_has_fault(const char *name);

/* Injects such a fault. `text` is what follows its equals sign, or NULL. Returns NULL on success,
 * and otherwise the cause, which the caller frees. */
char *film_inject(Film *film, const Part *part, const char *name, const char *text);

/* Removes the loose marks, as an operator's wipe does. */
void film_clean(Film *film);

/* Returns how far a place lies outside the mark, in metres. It is negative inside. */
double film_distance(const FilmMark *mark, double x_m, double y_m);

/* Returns whether an operator who looks closely at that pixel finds a blemish of the module. */
bool film_has_blemish_at(const Film *film, const Part *part, int32_t row, int32_t col);

#endif
