/* Reads each panel pixel's light out of the photographs. */
#ifndef PATTERNS_LOCATE_CELLS_H
#define PATTERNS_LOCATE_CELLS_H

#include "patterns/locate/grid.h"

/* The rows of one colour. */
typedef struct {
    int32_t first, rows;
    float colour[3];     /* a lit pixel's linear light, less the glow */
    float strongest;     /* of those */
    float mix[3][256];   /* what each channel's code adds to a cell; a lit one sums to about 1 */
    float clipped_share; /* of its lit pixels */
} Zone;

typedef struct {
    Grid grid;
    Plane x, y;     /* each pixel's middle in the frame */
    int32_t stride; /* between the camera pixels that are read */
    Zone zones[2];
    int32_t zone_count;
    bool cut_off; /* some pixel lies outside the frame */
} Cells;

/* `unlit` may be NULL. */
void cells_start(Cells *cells, const Grid *grid, const Photo *lit, const Photo *unlit);
void cells_clear(Cells *cells);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cells, cells_clear)

/* Has cells_read() give one channel, as a share of full scale. */
void cells_use_channel(Cells *cells, int channel);
/* Every pixel's linear light, without hot camera pixels. */
Plane cells_read(const Cells *cells, const Photo *photo);
/* One colour channel of every second pixel of every second row, less `unlit`.
 */
void cells_read_channels(const Cells *cells, const Photo *lit, const Photo *unlit,
                         Plane channels[3]);
/* The light that a third of a line exceeds. It need not lie on the panel. */
float cells_read_line(const Cells *cells, const Photo *photo, Point from, Point to);

/* The light that a pixel throws on each neighbour, as a share of what it keeps. */
typedef struct {
    float across, down;
} Blur;

/* From a picture in which neighbours are unrelated. */
Blur cells_blur(const Cells *cells, Plane seen, Plane expected);
/* From any picture, even a plain one: the dark around the panel takes part. */
Blur cells_blur_with_rim(const Cells *cells, const Photo *photo, Plane expected);
/* Gives each pixel its own light back. */
void cells_sharpen(const Cells *cells, Blur blur, Plane plane);

#endif
