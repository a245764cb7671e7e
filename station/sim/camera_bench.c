#include "station/sim/camera_bench.h"

/* This is well within the time for which the fixture waits for a silent host. */
#define MAX_EXPOSURE_S 1.0

typedef struct {
    BenchProcess *bench;
    double usual_exposure_s; /* The bench's aperture is set for this exposure. */
    CameraState state;
} BenchCamera;

static bool shoot(void *device, Photo *photo, GError **error)
{
    const BenchCamera *camera = device;
    g_autofree char *request =
        g_strdup_printf("photo\n%d\n%d", (int)(1e6 * camera->state.exposure_s),
                        (int)(1e6 * camera->usual_exposure_s));
    g_autoptr(GBytes) image = bench_process_ask(camera->bench, request, error);
    return image &&
           photo_decode(g_bytes_get_data(image, NULL), g_bytes_get_size(image), photo, error);
}

static const CameraState *read_state(void *device)
{
    BenchCamera *camera = device;
    g_autoptr(GBytes) name = bench_process_ask(camera->bench, "camera", NULL);
    g_strlcpy(camera->state.model, name ? g_bytes_get_data(name, NULL) : "",
              sizeof camera->state.model);
    return &camera->state;
}

static double set_exposure(void *device, double exposure_s)
{
    BenchCamera *camera = device;
    camera->state.exposure_s = MIN(exposure_s, MAX_EXPOSURE_S);
    return camera->state.exposure_s;
}

Camera camera_open_bench(BenchProcess *bench, double exposure_s)
{
    BenchCamera *camera = g_new0(BenchCamera, 1);
    *camera = (BenchCamera){.bench = bench,
                            .usual_exposure_s = exposure_s,
                            .state = {.format = "RGB", .exposure_s = exposure_s}};
    return (Camera){.shoot = shoot,
                    .close = g_free,
                    .device = camera,
                    .exposure_s = exposure_s,
                    .read_state = read_state,
                    .set_exposure = set_exposure};
}
