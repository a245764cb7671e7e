#include "fixture-fw/sim/requests.h"

#include "fixture-fw/sim/module/module.h"
#include "fixture-fw/sim/optics/camera.h"
#include "fixture-fw/sim/optics/camera_faults.h"
#include "fixture-fw/sim/optics/sensor.h"
#include "fixture-fw/sim/optics/side_light.h"
#include "fixture-fw/sim/referee.h"

#include <math.h>
#include <string.h>

#define MAX_EXPOSURE_S 2
#define MAX_EXPOSURE_RUNS 4000
#define MAX_EXPOSURE_RATIO 100
/* The station drops the frames that start within this many intervals, as docs/camera.md says. */
#define STALE_FRAMES 2
#define DEFOCUS_PITCHES 0.8
#define OVEREXPOSURE 3

static uint32_t module_seed = 1, shots;
static CameraFaults camera = {.exposure = 1};
static Film film; /* That of the module in the socket, less what has been wiped off. */

static void load_module(const char *const *words, GString *answer)
{
    g_autoptr(GError) error = NULL;
    module_seed = (uint32_t)g_ascii_strtoull(words[1], NULL, 10);
    shots = 0;
    g_auto(GStrv) faults = camera_faults_take(words + 2, &camera, &error);
    if (!faults || !bench_load((const char *const *)faults, module_seed, &error))
        g_string_append(answer, error->message);
    film = module_specimen()->film;
}

/* Runs the firmware while the shutter is open, and returns the module's mean brightness. */
static double expose(const Processor *processor, double seconds)
{
    g_autoptr(GByteArray) sent = g_byte_array_new();
    const uint64_t end_ns = bench_now_ns() + (uint64_t)(CLAMP(seconds, 0, MAX_EXPOSURE_S) * 1e9);
    double sum = 0;
    int count = 0;
    do {
        processor->run(sent);
        sum += module_brightness();
    } while (++count < MAX_EXPOSURE_RUNS && bench_now_ns() < end_ns);
    return sum / count;
}

/* A free-running camera's frames follow its own clock, and each is exposed at the end of its
 * interval. This runs the firmware until the exposure of the first fresh frame begins. */
static void await_fresh_frame(const Processor *processor, double exposure_s)
{
    const double frame_s = fmax(1 / camera.frame_hz, fmin(exposure_s, MAX_EXPOSURE_S));
    const double now_s = (double)bench_now_ns() / 1e9;
    const double fresh_s = (ceil(now_s / frame_s) + STALE_FRAMES) * frame_s;
    expose(processor, fresh_s + frame_s - exposure_s - now_s);
}

/* The first word is the exposure in microseconds. A second word is the exposure for which the
 * aperture has been set, if that differs. */
static void photograph(const Processor *processor, const char *const *words, GString *answer)
{
    const double exposure_us = g_ascii_strtod(words[0], NULL);
    const double share = words[1] ? exposure_us / g_ascii_strtod(words[1], NULL) : 1;
    if (camera.frame_hz > 0)
        await_fresh_frame(processor, exposure_us / 1e6);
    const double brightness = expose(processor, exposure_us / 1e6);
    View view = camera_expose(camera_on_bench(module_specimen()->part, module_seed),
                              camera.exposure * (share > 0 ? MIN(share, MAX_EXPOSURE_RATIO) : 1));
    view.tone = camera.tone;
    if (module_has(FAULT_DEFOCUS))
        view.blur_pitches = DEFOCUS_PITCHES;
    if (module_has(FAULT_OVEREXPOSED))
        view.level *= OVEREXPOSURE;
    g_autofree Specimen *shaded = film_shade(&film, module_specimen());
    g_auto(Photo) photo = camera_shoot(&view, shaded, module_signal(),
                                       module_has(FAULT_LENS_CAP) ? 0 : brightness, shots++);
    if (!module_has(FAULT_LENS_CAP))
        film_add_side_light(&film, bench_side_light_is_on(), &view, shaded->part, shots, &photo);
    g_string_append_printf(answer, "P6 %d %d 255\n", photo.width, photo.height);
    g_string_append_len(answer, (const char *)photo.pixels, 3 * photo.width * photo.height);
}

/* A camera with another tone is another camera, so it has another serial number. */
static void name_camera(GString *answer)
{
    g_autofree char *serial = g_compute_checksum_for_data(
        G_CHECKSUM_SHA256, (const guchar *)&camera.tone, sizeof camera.tone);
    g_string_append_printf(answer, "bench camera %.8s", serial);
}

static void describe_light_calibration(GString *answer)
{
    double per_count[3];
    sensor_calibrate(module_specimen()->part, per_count);
    if (!module_has(FAULT_NO_LIGHT_SENSOR))
        g_string_append_printf(answer, "%.6g, %.6g, %.6g", per_count[0], per_count[1],
                               per_count[2]);
}

/* The words are a pixel's row and column. The answer is empty if the module has no blemish there.
 */
static void look_closely(const char *const *words, GString *answer)
{
    if (film_has_blemish_at(&film, module_specimen()->part,
                            (int32_t)g_ascii_strtoll(words[0], NULL, 10),
                            (int32_t)g_ascii_strtoll(words[1], NULL, 10)))
        g_string_append(answer, "blemish");
}

GString *requests_answer(const Processor *processor, const char *request)
{
    g_auto(GStrv) words = g_strsplit(request, "\n", -1);
    const char *name = words[0] ? words[0] : "";
    GString *answer = g_string_new("");
    if (strcmp(name, "load") == 0 && words[1]) {
        load_module((const char *const *)words, answer);
    } else if (strcmp(name, "photo") == 0 && words[1]) {
        photograph(processor, (const char *const *)words + 1, answer);
    } else if (strcmp(name, "camera") == 0) {
        name_camera(answer);
    } else if (strcmp(name, "reseat") == 0) {
        referee_reset();
        module_reseat();
    } else if (strcmp(name, "clean") == 0) {
        film_clean(&film);
    } else if (strcmp(name, "look-at") == 0 && words[1] && words[2]) {
        look_closely((const char *const *)words + 1, answer);
    } else if (strcmp(name, "look") == 0) {
        g_string_append(answer, module_specimen()->blemishes);
    } else if (strcmp(name, "light") == 0) {
        describe_light_calibration(answer);
    } else if (strcmp(name, "meter") == 0) {
        g_string_append_printf(answer, "%.4f V", module_vcc_v());
    } else if (strcmp(name, "referee") == 0) {
        g_string_append(answer, referee_complaint());
    } else if (strcmp(name, "reset") == 0) {
        processor->reset();
    } else if (strcmp(name, "hang") == 0 && processor->hang) {
        processor->hang();
    } else {
        g_string_append(answer, "unknown request");
    }
    return answer;
}
