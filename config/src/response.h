/* A camera's response: the light that each of its codes stands for. See docs/camera.md. */
#ifndef CONFIG_SRC_RESPONSE_H
#define CONFIG_SRC_RESPONSE_H

#include <stdbool.h>
#include <stdint.h>

#define RESPONSE_MAX_POINTS 32
#define RESPONSE_MAX_TEXT 1000 /* bytes */

typedef enum {
    RESPONSE_UNKNOWN, /* It was neither stated nor measured, and is read as sRGB. */
    RESPONSE_SRGB,
    RESPONSE_BT709,
    RESPONSE_LINEAR,
    RESPONSE_GAMMA,
    RESPONSE_TABLE,
} ResponseCurve;

/* Codes are the camera's own: up to 255 with 8 bits, and up to 4095 with 12. A zeroed Response is
 * an unknown one. */
typedef struct {
    ResponseCurve curve;
    bool assumed; /* The curve is only the usual one for this kind of camera. */
    double black; /* the code of no light */
    double white; /* the code at which the camera clips, or 0 for its highest code */
    double gamma; /* Only RESPONSE_GAMMA uses it. */
    /* Only RESPONSE_TABLE uses these. Both rise, from black with light 0 to white with light 1. */
    double codes[RESPONSE_MAX_POINTS], lights[RESPONSE_MAX_POINTS];
    int32_t point_count;
} Response;

/* Reads "linear", "bt709, black 16, white 235", "gamma 2.2" or "table 0:0 128:0.2 255:1". Returns
 * NULL on success. Otherwise it zeroes `response` and returns the cause, which the caller frees. */
char *response_parse(const char *text, Response *response);

/* Returns a text that response_parse() reads back, which the caller frees. An unknown response is
 * written as sRGB. */
char *response_format(const Response *response);

/* Returns the linear light of `code`, from 0 at black to 1 at white. `top_code` is the camera's
 * highest code, which is white unless the response names one. */
double response_light(const Response *response, double code, double top_code);

#endif
