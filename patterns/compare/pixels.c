/* Judges single pixels in one photograph. A bad pixel is exactly one pixel, and dust is not: it
 * lies anywhere, dims or shines by any amount, and seldom comes alone. So pixels are reported only
 * if every speck on the panel looks like a bad pixel. The figures are our own choices, unless they
 * say otherwise. */
#include "patterns/checks/checks.h"
#include "patterns/compare/judging.h"

#include <math.h>

/* Good glass has single pixels at 90 %, and a flat tone curve shows one at 50 % as 67 %. So a lit
 * pixel is doubted from this far before its limit. */
#define DOUBT_MARGIN 0.07F
/* A pixel is doubted from this many standard deviations, which noise gives once in 100,000 pixels.
 * It is certain from the second number. */
#define DOUBT_SIGMAS 4.4F
#define CERTAIN_SIGMAS 6.0F
/* The neighbours on opposite sides of a bad pixel differ by at most this share of its fault, and by
 * the noise. */
#define MAX_LOPSIDED 0.25F
#define LOPSIDED_SIGMAS 3.5F
/* Good glass lights an unlit pixel by up to 8 % beside a lit one, so a fainter glow there is no
 * sign of a fault. */
#define MIN_GLOW_BESIDE_LIGHT 0.09F
/* A stuck pixel has at least this tint, and at most this light. A glint can have any. */
#define MIN_STUCK_TINT 0.6F
#define MAX_STUCK_LIGHT 1.7F
/* From this ground on, the room is bright enough to make dust shine like a pixel. */
#define LIT_ROOM 0.1F
/* With more findings of single pixels than this, the picture as a whole is wrong. */
#define MAX_STRAYS 16

typedef enum {
    PIXEL_GOOD,
    PIXEL_ODD,    /* It is not as it should be. */
    PIXEL_BEYOND, /* It is beyond its limit by more than the noise. */
    PIXEL_BAD,    /* It also has the shape of a pixel. */
} PixelState;

static float fault_at(const PanelReading *reading, int32_t row, int32_t col)
{
    if (row < 0 || col < 0 || row >= reading->sent.height || col >= reading->sent.width)
        return 0;
    return plane_row(reading->own, row)[col] - plane_row(reading->sent, row)[col];
}

static bool is_centred(const PanelReading *reading, int32_t at)
{
    const int32_t row = at / reading->sent.width, col = at % reading->sent.width;
    const float fault = fabsf(fault_at(reading, row, col));
    const float most =
        MAX_LOPSIDED * fault + LOPSIDED_SIGMAS * reading->noise[reading->surround[at]];
    const float across = fault_at(reading, row, col - 1) - fault_at(reading, row, col + 1),
                down = fault_at(reading, row - 1, col) - fault_at(reading, row + 1, col);
    return fabsf(across) <= most && fabsf(down) <= most;
}

static PixelState state_of(const PanelReading *reading, int32_t at)
{
    const Criteria *criteria = &reading->part->criteria;
    const float sent = reading->sent.at[at], own = reading->own.at[at];
    const float noise = reading->noise[reading->surround[at]], fault = fabsf(own - sent);
    bool odd, beyond;
    if (reading_is_lit(reading, at)) {
        const bool dark = own < criteria->darker_share * sent;
        odd = dark || (fault > DOUBT_SIGMAS * noise &&
                       (own < (criteria->darker_share + DOUBT_MARGIN) * sent ||
                        own > criteria->brighter_share * sent));
        beyond = dark;
    } else {
        const float least = reading->surround[at] == SURROUND_DARK ? 0 : MIN_GLOW_BESIDE_LIGHT;
        odd = own - sent > fmax(criteria->glow_share, fmaxf(least, DOUBT_SIGMAS * noise));
        beyond = own - sent > criteria->stuck_share && own < MAX_STUCK_LIGHT &&
                 reading->tint.at[at] > MIN_STUCK_TINT && reading->ground.at[at] < LIT_ROOM;
    }
    if (!beyond || fault < CERTAIN_SIGMAS * noise)
        return odd ? PIXEL_ODD : PIXEL_GOOD;
    return is_centred(reading, at) ? PIXEL_BAD : PIXEL_BEYOND;
}

static bool touches_bad(const uint8_t *states, Plane plane, int32_t at)
{
    for (int32_t k = 0; k < 9; k++) {
        const int32_t row = CLAMP(at / plane.width + k / 3 - 1, 0, plane.height - 1),
                      col = CLAMP(at % plane.width + k % 3 - 1, 0, plane.width - 1);
        if (states[row * plane.width + col] == PIXEL_BAD)
            return true;
    }
    return false;
}

void judge_pixels(Judging *judging)
{
    const PanelReading *reading = judging->reading;
    if (!judging->clear)
        return;
    uint8_t states[PART_MAX_WIDTH * PART_MAX_HEIGHT] = {0};
    for (int32_t i = 0; i < plane_size(reading->sent); i++)
        states[i] = judging->explained[i] ? PIXEL_GOOD : state_of(reading, i);
    Survey survey = {.part = reading->part, .findings = judging->findings};
    for (int32_t i = 0; i < plane_size(reading->sent); i++) {
        /* The blur gives a bad pixel's neighbours a part of its fault. */
        if (states[i] != PIXEL_GOOD && !touches_bad(states, reading->sent, i)) {
            judging->doubts |= CAUSE_BIT(CAUSE_DUST);
            return;
        }
        if (states[i] >= PIXEL_BEYOND)
            survey.marks[i] = reading_is_lit(reading, i) ? MARK_DARK : MARK_STUCK;
    }
    const Findings before = *judging->findings;
    survey_check_pixels(&survey);
    if (judging->findings->count - before.count > MAX_STRAYS) {
        *judging->findings = before;
        findings_note(judging->findings, reading->part, DEFECT_WRONG_DISPLAY, NOWHERE, NOWHERE,
                      "part of the picture is wrong");
    }
}
