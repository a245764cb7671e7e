/* The pattern checks on a lit module: by camera, or else by current and the operator's eye. */
#ifndef STATION_UNIT_PATTERN_TEST_H
#define STATION_UNIT_PATTERN_TEST_H

#include "patterns/analysis.h"
#include "station/unit/response_test.h"
#include "station/unit/sequence.h"
#include "station/unit/steps.h"

/* Start it zeroed. */
typedef struct {
    Rig *rig;
    Photo photos[PICTURE_COUNT];
    Analysis analysis;
    GThread *thread;
    bool judged_by_eye;
    /* What was known of the camera when it took the photographs. The texts are interned, or NULL.
     */
    Response response;
    ResponseOrigin origin;
    bool measured_now;         /* the response comes from this module */
    bool exposure_in_doubt;    /* a real camera's exposure was not set, or was seen not to act */
    const char *camera_fault;  /* it stops a verdict */
    const char *camera_remark; /* it may explain poor photographs */
} PatternTest;

/* With all pixels on. Starts the analysis, which runs on while the fixture does its next steps. A
 * real camera whose response is not known is first measured on this module. */
void pattern_test_photograph(PatternTest *pattern_test, Steps *steps, const Operator *person);
void pattern_test_ask_operator(PatternTest *pattern_test, Steps *steps, const Operator *person);
/* Only lights the module and analyses its pictures, for setting the camera up. */
bool pattern_test_run_alone(PatternTest *pattern_test, Rig *rig, GError **error);
/* Only lights the module and measures the camera's response with care, at a frame rate that is slow
 * enough to reach its white. The rig must be open, with a camera that has set_exposure(). Returns
 * false with `error` set after trouble with the equipment. */
bool pattern_test_measure_response(Rig *rig, ResponseTest *test, GError **error);
/* Waits for the analysis. False when there was none. */
bool pattern_test_wait(PatternTest *pattern_test);
void pattern_test_clear(PatternTest *pattern_test);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PatternTest, pattern_test_clear)

#endif
