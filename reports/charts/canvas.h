/* Draws shapes, text and images with Cairo, for the window and the reports. Text is never read as
 * markup. */
#ifndef REPORTS_CHARTS_CANVAS_H
#define REPORTS_CHARTS_CANVAS_H

#include <cairo.h>
#include <stdbool.h>
#include <stdint.h>

/* The colours, as 0xRRGGBB. */
enum {
    INK_BLACK = 0x000001, /* It is not 0, which in a Pen means the default. */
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
    INK_AMBER = 0xA86400,
    INK_PALE_AMBER = 0xFFF3CD
};

typedef struct {
    double x, y, width, height;
} Box;

/* How text is drawn. A zeroed pen gives one line of plain text in INK. */
typedef struct {
    double size;  /* The font size. 0 means 13. */
    double align; /* 0 puts the text's left end at x, 0.5 its middle, and 1 its right end. */
    /* If it is above 0, longer text ends in an ellipsis, or wraps if `wrap` is set. */
    double width;
    uint32_t ink; /* 0 means INK. Use INK_BLACK for black. */
    bool bold, wrap;
} Pen;

/* Sets the colour in which the following Cairo calls draw. */
void canvas_ink(cairo_t *cairo, uint32_t rgb);

/* Fills a rectangle. */
void canvas_fill(cairo_t *cairo, Box box, uint32_t rgb);

/* Draws a straight line of that width. */
void canvas_line(cairo_t *cairo, double x0, double y0, double x1, double y1, double width,
                 uint32_t rgb);

/* Draws a filled circle around (x, y). */
void canvas_dot(cairo_t *cairo, double x, double y, double radius, uint32_t rgb);

/* Draws text, and returns the box that it covers. y is the middle of the text, or its top if the
 * pen wraps. If x is NAN, it draws nothing and only measures the width and height. NULL counts as
 * "". */
Box canvas_text(cairo_t *cairo, double x, double y, Pen pen, const char *text);

/* Decodes a PNG. Returns an image that the caller frees with cairo_surface_destroy(), or NULL if
 * the bytes are not a valid PNG. */
cairo_surface_t *canvas_image(const void *png, uint64_t size);

/* Draws an image in the middle of the box, as large as fits without changing its proportions. */
void canvas_place(cairo_t *cairo, cairo_surface_t *image, Box box);

#endif
