#include "station/devices/camera.h"

typedef struct {
    BenchProcess *bench;
    char request[32];
} BenchCamera;

static bool shoot(void *device, Photo *photo, GError **error)
{
    const BenchCamera *camera = device;
    g_autoptr(GBytes) image = bench_process_ask(camera->bench, camera->request, error);
    return image &&
           photo_decode(g_bytes_get_data(image, NULL), g_bytes_get_size(image), photo, error);
}

Camera camera_of_bench(BenchProcess *bench, double exposure_s)
{
    BenchCamera *camera = g_new0(BenchCamera, 1);
    camera->bench = bench;
    g_snprintf(camera->request, sizeof camera->request, "photo\n%d", (int)(1e6 * exposure_s));
    return (Camera){shoot, g_free, camera, exposure_s};
}
