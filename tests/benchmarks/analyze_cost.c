/* Times the analysis of 1920 x 1080 photographs, with their decoding, against the decoding alone.
 * Both run in this process, as they do in the station. It also reports the process's peak
 * memory. */
#include "patterns/image/develop.h"
#include "tests/support/envelope.h"
#include "tests/support/run.h"

#include <glib/gstdio.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define RUNS 15
#define MAX_RATIO 1.5
#define MAX_MEGABYTES 64

typedef struct {
    const char *name;
    bool jpeg;
    bool
        quiet_grey; /* Such a JPEG is the quickest to decode, and so the hardest to keep up with. */
} FileFormat;

static const FileFormat formats[] = {{.name = "PNG"},
                                     {.name = "JPEG", .jpeg = true},
                                     {.name = "quiet grey JPEG", .jpeg = true, .quiet_grey = true}};

static void write_photographs(const Part *part, const FileFormat *format, const char *folder)
{
    const bool jpeg = format->jpeg;
    View view = camera_on_bench(part, 1);
    view.width = 1920;
    view.height = 1080;
    view.x = 950;
    view.y = 530;
    view.pitch_px = MIN(10, 1700.0 / part->width);
    view.turn_rad = 0.05;
    view.channels = format->quiet_grey ? 1 : 3;
    view.noise = format->quiet_grey ? 0.005 : view.noise;
    Photo photos[PICTURE_COUNT] = {0};
    envelope_shoot(part, &view, (const char *const[]){NULL}, false, photos);
    for (int32_t p = 0; p < expected_picture_count(part); p++) {
        g_autoptr(GBytes) file = jpeg ? envelope_jpeg(&photos[p]) : photo_to_png(&photos[p]);
        g_autofree char *path =
            g_strdup_printf("%s/%s.%s", folder, picture_name(p), jpeg ? "jpg" : "png");
        g_assert_true(g_file_set_contents(path, g_bytes_get_data(file, NULL),
                                          (gssize)g_bytes_get_size(file), NULL));
        photo_clear(&photos[p]);
    }
}

/* A child makes the photographs, so that the memory of the simulated camera is not counted here. */
static const char *make_folder(const Part *part, const FileFormat *format)
{
    const char *folder = scratch_path("unit");
    g_assert_cmpint(g_mkdir(folder, 0700), ==, 0);
    const pid_t child = fork();
    g_assert_cmpint(child, >=, 0);
    if (child == 0) {
        write_photographs(part, format, folder);
        _exit(0);
    }
    int status = 0;
    g_assert_cmpint(waitpid(child, &status, 0), ==, child);
    g_assert_cmpint(status, ==, 0);
    return folder;
}

static double processor_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return 1e3 * (double)now.tv_sec + (double)now.tv_nsec / 1e6;
}

/* Decodes the folder's photographs, and with `analyse` judges them. Returns the time in ms. */
static double time_unit(const Part *part, const char *folder, bool analyse)
{
    const int32_t count = expected_picture_count(part);
    Photo photos[PICTURE_COUNT] = {0};
    const double start_ms = processor_ms();
    for (int32_t p = 0; p < count; p++)
        g_assert_true(photo_load_named(folder, picture_name(p), &photos[p], NULL));
    if (analyse) {
        g_auto(Analysis) analysis;
        g_assert_true(develop_photos(photos, count, &(Response){0}, NULL));
        analysis_run(part, photos, (Plane){0}, &analysis);
        g_assert_cmpint(analysis_verdict(&analysis), ==, VERDICT_PASS);
    }
    for (int32_t p = 0; p < count; p++)
        photo_clear(&photos[p]);
    return processor_ms() - start_ms;
}

/* Prints one line, and returns whether the target was met. */
static bool measure(const Part *part, const FileFormat *format)
{
    const char *folder = make_folder(part, format);
    float ratios[RUNS], times_ms[RUNS];
    /* The two are timed in pairs, because the speed of a core drifts. */
    for (int run = 0; run < RUNS; run++) {
        const double decode_ms = time_unit(part, folder, false);
        times_ms[run] = (float)time_unit(part, folder, true);
        ratios[run] = (float)(times_ms[run] / decode_ms);
    }
    const double ratio = quantile(ratios, RUNS, 0.5);
    printf("analyze %-22s %-15s %5.1f ms, %.2f times decoding (target %g)\n", part->name,
           format->name, quantile(times_ms, RUNS, 0.5), ratio, MAX_RATIO);
    return ratio <= MAX_RATIO;
}

int main(void)
{
    /* It stays on one core, because two cores seldom run equally fast. */
    const unsigned long first_core = 1;
    syscall(SYS_sched_setaffinity, 0, sizeof first_core, &first_core);
    g_autoptr(GArray) parts = parts_load_all(NULL);
    bool met = true;
    for (guint i = 0; i < parts->len; i++) {
        for (size_t k = 0; k < G_N_ELEMENTS(formats); k++)
            met &= measure(&g_array_index(parts, Part, i), &formats[k]);
    }
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    const double megabytes = (double)usage.ru_maxrss / 1024;
    printf("analyze: peak memory %.0f MB (target %d)\n", megabytes, MAX_MEGABYTES);
    return met && megabytes < MAX_MEGABYTES ? 0 : 1;
}
