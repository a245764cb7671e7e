/* Shows the test pictures on a lit module, and has the camera or the operator judge them. */
#ifndef STATION_UNIT_PATTERN_TEST_H
#define STATION_UNIT_PATTERN_TEST_H

#include "patterns/analysis.h"
#include "patterns/checks/shots.h"
#include "station/unit/response_test.h"
#include "station/unit/sequence.h"
#include "station/unit/steps.h"

/* The pictures of one test. Start it zeroed, and release it with pattern_test_clear(). */
typedef struct {
    Rig *rig;
    Photo photos[SHOT_COUNT]; /* A shot that was not taken is zeroed. */
    Analysis analysis;        /* Read it only after pattern_test_wait(). */
    GThread *thread;          /* It runs the analysis. */
    bool judged_by_eye;       /* The operator answered for every picture. */
    bool firmware_too_old;    /* The inverse and the low contrast could not be shown. */
    /* The rest is what was known of the camera when it took the photographs. */
    Response response;
    ResponseOrigin origin;
    uint32_t top_code;         /* The highest code that it could give. */
    bool measured_now;         /* The response was measured on this module. */
    bool exposure_in_doubt;    /* The camera's exposure was not set, or had no effect. */
    const char *camera_fault;  /* This interned text prevents a verdict. It may be NULL. */
    const char *camera_remark; /* This one may explain poor photographs. It may be NULL. */
} PatternTest;

/* Photographs what the module shows, and keeps it as `shot`, which is a Picture or a Shot. The rig
 * must have a camera. In this function and the next two, trouble with the equipment goes into the
 * steps' failure. */
void pattern_test_shoot(PatternTest *pattern_test, Steps *steps, const Operator *person,
                        int32_t shot);

/* Photographs all pixels on, which the module must be showing. If the part has a limit on flicker,
 * it does so twice. It makes no request that would disturb readings that have been started. */
void pattern_test_shoot_lit(PatternTest *pattern_test, Steps *steps, const Operator *person);

/* Shows and photographs all pixels on at a low contrast, and the pictures other than all on and all
 * off, which must have been taken. Old firmware cannot show the low contrast or the inverse. If
 * the response of a real camera is not known, it is measured on this module. Unless the test has
 * failed, it then starts the analysis on another thread, so that the fixture can go on. */
void pattern_test_finish(PatternTest *pattern_test, Steps *steps, const Operator *person);

/* Shows each picture and asks the operator about it, until one is declined. What the operator
 * reports goes into the unit's findings. If the operator cancels, the steps are halted. */
void pattern_test_ask_operator(PatternTest *pattern_test, Steps *steps, const Operator *person);

/* Lights the module, photographs it and waits for the analysis, with no other measurement. It is
 * for setting the camera up. Returns false with `error` set after trouble with the equipment. */
bool pattern_test_run_alone(PatternTest *pattern_test, Rig *rig, GError **error);

/* Lights the module and measures the camera's response with repeated shots, at a frame rate that is
 * slow enough to reach the camera's white. The rig must be open. A camera without set_exposure()
 * gives BRACKET_NO_EFFECT. Returns false with `error` set after trouble with the equipment. */
bool pattern_test_measure_response(Rig *rig, ResponseTest *test, GError **error);

/* Waits for the analysis to end. Returns false if none was started, or if it has been waited for
 * already. If the response was measured on this module and its pictures pass, the rig keeps it. */
bool pattern_test_wait(PatternTest *pattern_test);

/* Gives the unit an observation for each extra shot that could not be taken or judged. Call it
 * after pattern_test_wait(). */
void pattern_test_note_omissions(const PatternTest *pattern_test, Unit *unit);

/* Waits for the analysis, and frees it and the photographs. */
void pattern_test_clear(PatternTest *pattern_test);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PatternTest, pattern_test_clear)

#endif
