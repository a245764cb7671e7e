#include "tests/support/preload/uvc/sensor.h"

#include "tests/support/preload/uvc/controls.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>
#include <sys/socket.h>
#include <turbojpeg.h>

#define CONTROL_DELAY 2 /* A new value of a control shows after this many frames. */
#define MAX_LAG 2

GMutex lock;
Stream camera;

static size_t sample_count(void)
{
    return (size_t)3 * camera.format.width * camera.format.height;
}

/* Adds `weight` times the scene's linear light. A missing scene is dark. */
static void add_scene(GKeyFile *file, float weight, float *light)
{
    g_autofree char *path = g_key_file_get_string(file, "camera", "scene", NULL), *scene = NULL;
    gsize size = 0;
    if (!path || !g_file_get_contents(path, &scene, &size, NULL) || size < sample_count())
        return;
    float linear[256];
    for (int code = 0; code < 256; code++)
        linear[code] = weight * (code <= 10 ? (float)code / 3294.6F
                                            : powf(((float)code + 14.025F) / 269.025F, 2.4F));
    const uint8_t *codes = (const uint8_t *)scene + size - sample_count();
    for (size_t i = 0; i < sample_count(); i++)
        light[i] += linear[codes[i]];
}

/* Mixes each sample with its four neighbours. A negative amount sharpens. */
static void blur(float *samples, float amount)
{
    const size_t row = (size_t)3 * camera.format.width;
    g_autofree float *old = amount != 0 ? g_memdup2(samples, sample_count() * sizeof *old) : NULL;
    for (size_t i = row; old && i + row < sample_count(); i++)
        samples[i] +=
            amount * ((old[i - 3] + old[i + 3] + old[i - row] + old[i + row]) / 4 - old[i]);
}

static double encode(const char *curve, double light)
{
    if (g_strcmp0(curve, "linear") == 0)
        return light;
    if (g_strcmp0(curve, "bt709") == 0)
        return light < 0.018 ? 4.5 * light : 1.099 * pow(light, 0.45) - 0.099;
    const double v = light < 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055;
    return g_strcmp0(curve, "s-curve") == 0 ? v - 0.07 * sin(2 * G_PI * v) : v;
}

/* The automatic controls aim at a middle grey over the whole frame. */
static float find_gain(const Values *values, const float *light)
{
    const float manual =
        (1 + (float)values->at[GAIN] / 25) * (1 + (float)values->at[BACKLIGHT] / 4);
    double sum = 1;
    if (values->at[AUTO_EXPOSURE] == V4L2_EXPOSURE_MANUAL && !values->at[AUTO_GAIN])
        return manual;
    for (size_t i = 0; i < sample_count(); i++)
        sum += light[i];
    return (float)fmin(8, 0.3 * (double)sample_count() / sum);
}

/* Turns light into signal from 0 to 1, in place. Autofocus hunts, since the picture
 * keeps changing. */
static void process(GKeyFile *file, const Values *values, float *samples)
{
    enum {
        STEPS = 8192
    };
    g_autofree char *curve = g_key_file_get_string(file, "camera", "curve", NULL);
    g_autofree float *tone = g_new(float, STEPS + 1);
    for (int i = 0; i <= STEPS; i++)
        tone[i] = (float)(pow(encode(curve, (double)i / STEPS), 100.0 / values->at[GAMMA]) +
                          values->at[BRIGHTNESS] / 255.0);
    const int32_t defocus =
        values->at[AUTO_FOCUS]
            ? 150
            : abs(values->at[FOCUS] - read_number(file, "camera", "sharp_at", 60));
    for (int32_t pass = 0; pass < defocus / 5; pass++)
        blur(samples, 0.8F);
    const float gain = find_gain(values, samples) * STEPS;
    const float warmth = values->at[AUTO_WHITE] ? 1 : (float)values->at[WHITE_KELVIN] / 4600;
    const float gains[3] = {gain * warmth, gain, gain / warmth};
    for (size_t i = 0; i < sample_count(); i++)
        samples[i] = tone[(int)fminf(samples[i] * gains[i % 3] + 0.5F, STEPS)];
    blur(samples, -0.3F * (float)values->at[SHARPNESS]);
    for (size_t i = 0; i < sample_count(); i++)
        samples[i] = CLAMP(samples[i], 0, 1);
}

static float luma(const float *rgb)
{
    return 0.299F * rgb[0] + 0.587F * rgb[1] + 0.114F * rgb[2];
}

static uint32_t pack_jpeg(const float *signal, float black, float range, uint8_t *out)
{
    g_autofree uint8_t *rgb = g_malloc(sample_count());
    for (size_t i = 0; i < sample_count(); i++)
        rgb[i] = (uint8_t)(black + range * signal[i] + 0.5F);
    tjhandle encoder = tjInitCompress();
    unsigned long size = camera.buffer_size;
    tjCompress2(encoder, rgb, (int)camera.format.width, 0, (int)camera.format.height, TJPF_RGB,
                &out, &size, TJSAMP_422, 90, TJFLAG_NOREALLOC);
    tjDestroy(encoder);
    return (uint32_t)size;
}

/* Returns the number of bytes. YUYV has the limited range of BT.601, as UVC prescribes. */
static uint32_t pack(GKeyFile *file, const float *signal, uint8_t *out)
{
    const uint32_t format = camera.format.pixelformat, width = camera.format.width;
    const bool yuv = format == V4L2_PIX_FMT_YUYV;
    const int32_t top = (1 << read_number(file, "camera", "bits", 8)) - 1;
    const float black = (float)read_number(file, "camera", "black", yuv ? 16 : 0);
    const float range = (float)read_number(file, "camera", "white", yuv ? 235 : top) - black;
    if (format == V4L2_PIX_FMT_MJPEG)
        return pack_jpeg(signal, black, range, out);
    for (size_t i = 0; i < sample_count() / 3; i++) {
        const float *rgb = signal + 3 * i, *pair = signal + 3 * (i & ~(size_t)1);
        const float own = format == V4L2_PIX_FMT_SRGGB8 ? rgb[i % 2 + i / width % 2] : luma(rgb);
        const uint32_t code = (uint32_t)(black + range * own + 0.5F);
        *out++ = (uint8_t)code;
        if (format == V4L2_PIX_FMT_Y16)
            *out++ = (uint8_t)(code >> 8);
        if (!yuv)
            continue;
        const float difference =
            pair[i % 2 ? 0 : 2] + pair[i % 2 ? 3 : 5] - luma(pair) - luma(pair + 3);
        *out++ = (uint8_t)(128.5F + 112 * difference / (i % 2 ? 1.402F : 1.772F));
    }
    return camera.format.sizeimage;
}

static bool wait_until(gint64 time_us)
{
    for (gint64 left_us; (left_us = time_us - g_get_monotonic_time()) > 0;) {
        if (!g_atomic_int_get(&camera.streaming))
            break;
        g_usleep(MIN(left_us, 20000));
    }
    return g_atomic_int_get(&camera.streaming);
}

static void deliver(GKeyFile *file, const float *signal, gint64 stamp_us, uint32_t sequence)
{
    g_autoptr(GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new(&lock);
    struct v4l2_buffer *buffer = g_queue_pop_head(&camera.empty);
    if (!buffer)
        return;
    buffer->bytesused = pack(file, signal, camera.memory + buffer->m.offset);
    buffer->timestamp = (struct timeval){stamp_us / 1000000, stamp_us % 1000000};
    buffer->sequence = sequence;
    g_queue_push_tail(&camera.done, buffer);
    send(camera.signal_fd, "", 1, MSG_NOSIGNAL);
}

/* Exposes one frame after another. Each is the mean of the scene at the start and at the end of its
 * exposure. On a busy machine the next frame starts late, and its stamp says so. */
void *run_sensor(void *unused G_GNUC_UNUSED)
{
    const gint64 interval_us = 1000000 / camera.rate;
    Values history[CONTROL_DELAY + 1];
    float *frames[MAX_LAG + 2] = {0};
    gint64 end_us = g_get_monotonic_time(), stamp_us = 0;
    for (uint32_t sequence = 0; g_atomic_int_get(&camera.streaming); sequence++) {
        g_autoptr(GKeyFile) file = load_file();
        for (int i = CONTROL_DELAY; i >= 0; i--)
            history[i] = i == 0 || sequence == 0 ? values_in_effect(file) : history[i - 1];
        const Values *values = &history[CONTROL_DELAY];
        const gint64 exposure_us = MIN(100 * (gint64)values->at[EXPOSURE], interval_us);
        const float weight =
            (float)exposure_us / 200 / (float)read_number(file, "camera", "scene_exposure", 286);
        end_us = MAX(end_us + interval_us, g_get_monotonic_time() + exposure_us);
        g_free(frames[MAX_LAG + 1]);
        memmove(frames + 1, frames, (MAX_LAG + 1) * sizeof *frames);
        frames[0] = g_new0(float, sample_count());
        wait_until(end_us - exposure_us);
        add_scene(file, weight, frames[0]);
        if (!wait_until(end_us))
            break;
        add_scene(file, weight, frames[0]);
        const float *done = frames[1 + CLAMP(read_number(file, "camera", "lag", 0), 0, MAX_LAG)];
        if (done)
            deliver(file, done, stamp_us, sequence);
        stamp_us = end_us;
        process(file, values, frames[0]);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(frames); i++)
        g_free(frames[i]);
    return NULL;
}
