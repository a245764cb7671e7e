/* Drawing on a Cairo surface, for the window and for PDF alike. Text is never markup. */
#ifndef REPORTS_CHARTS_CANVAS_H
#define REPORTS_CHARTS_CANVAS_H

#include <cairo.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    INK = 0x1C2128,
    INK_SOFT = 0x57606A,
    INK_RULE = 0xD8DEE4,
    INK_WASH = 0xF0F3F6,
    INK_WHITE = 0xFFFFFF,
    INK_BLUE = 0x0B5CAD,
    INK_PALE_BLUE = 0xC5DCF3,
    INK_GREEN = 0x1A7F37,
    INK_PALE_GREEN = 0xCDEBD5,
    INK_RED = 0xC4161F,
    INK_AMBER = 0xA86400
};

typedef struct {
    double x, y, width, height;
} Box;

typedef struct {
    double size;  /* 0 is 13 */
    double align; /* 0 puts the text's left end at x, 0.5 its middle and 1 its right end */
    double width; /* above 0, longer text ends in an ellipsis, or with `wrap` takes more lines */
    uint32_t ink; /* 0 is INK */
    bool bold, wrap;
} Pen;

void canvas_ink(cairo_t *cairo, uint32_t rgb);
void canvas_fill(cairo_t *cairo, Box box, uint32_t rgb);
void canvas_line(cairo_t *cairo, double x0, double y0, double x1, double y1, double width,
                 uint32_t rgb);
void canvas_dot(cairo_t *cairo, double x, double y, double radius, uint32_t rgb);
/* y is the text's middle, or with `wrap` its top. With x NAN it only measures.
 * Returns where the text lies. */
Box canvas_text(cairo_t *cairo, double x, double y, Pen pen, const char *text);

/* An image from a PNG's bytes, or NULL. */
cairo_surface_t *canvas_image(const void *png, uint64_t size);
/* As large as fits, in the middle of the box. */
void canvas_place(cairo_t *cairo, cairo_surface_t *image, Box box);

#endif
