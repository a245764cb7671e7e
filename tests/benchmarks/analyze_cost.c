/* `oledqc analyze` against a program that only decodes the same 1920 x 1080 photographs: processor
 * time and memory of the whole process. Given a folder and a count, this is that program. */
#include "tests/support/envelope.h"
#include "tests/support/run.h"

#include <glib/gstdio.h>
#include <math.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#define RUNS 15

static int decode_only(const char *folder, int count)
{
    Photo photos[PICTURE_COUNT] = {0};
    for (int p = 0; p < count && p < PICTURE_COUNT; p++)
        g_assert_true(photo_load_named(folder, picture_name(p), &photos[p], NULL));
    return 0;
}

/* A quiet grey JPEG is the quickest to decode, and so the hardest to keep up with. */
static const char *const formats[] = {"PNG", "JPEG", "quiet grey JPEG"};

static const char *photograph(const Part *part, guint format)
{
    const bool jpeg = format > 0;
    View view = camera_on_bench(part, 1);
    view.width = 1920;
    view.height = 1080;
    view.x = 950;
    view.y = 530;
    view.pitch_px = MIN(10, 1700.0 / part->width);
    view.turn_rad = 0.05;
    view.channels = format == 2 ? 1 : 3;
    view.noise = format == 2 ? 0.005 : view.noise;
    Photo photos[PICTURE_COUNT] = {0};
    envelope_shoot(part, &view, (const char *const[]){NULL}, false, photos);
    const char *folder = scratch_path("unit");
    g_mkdir(folder, 0700);
    for (int32_t p = 0; p < analysis_picture_count(part); p++) {
        g_autoptr(GBytes) file = jpeg ? envelope_jpeg(&photos[p]) : photo_to_png(&photos[p]);
        g_autofree char *path =
            g_strdup_printf("%s/%s.%s", folder, picture_name(p), jpeg ? "jpg" : "png");
        g_assert_true(g_file_set_contents(path, g_bytes_get_data(file, NULL),
                                          (gssize)g_bytes_get_size(file), NULL));
        photo_clear(&photos[p]);
    }
    return folder;
}

/* Returns its processor time in ms. */
static double measure(const char **argv, double *most_mb)
{
    GPid child = 0;
    int status = 0;
    struct rusage usage;
    g_assert_true(g_spawn_async(NULL, (char **)argv, NULL,
                                G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL |
                                    G_SPAWN_LEAVE_DESCRIPTORS_OPEN,
                                NULL, NULL, &child, NULL));
    g_assert_true(wait4(child, &status, 0, &usage) == child && status == 0);
    *most_mb = fmax(*most_mb, (double)usage.ru_maxrss / 1024);
    return 1e3 * (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e3;
}

int main(int argc, char **argv)
{
    if (argc == 3)
        return decode_only(argv[1], argv[2][0] - '0');
    /* Both on one core, since two cores seldom run equally fast. */
    const unsigned long first_core = 1;
    syscall(SYS_sched_setaffinity, 0, sizeof first_core, &first_core);
    g_autoptr(GArray) parts = parts_load_all(NULL);
    bool met = true;
    for (guint i = 0; i < 3 * parts->len; i++) {
        const Part *part = &g_array_index(parts, Part, i / 3);
        const char *folder = photograph(part, i % 3),
                   count[] = {(char)('0' + analysis_picture_count(part)), 0};
        double decode_mb = 0, analyze_mb = 0;
        float ratios[RUNS];
        /* Pair by pair, since the core's speed drifts. */
        for (int run = 0; run < RUNS; run++) {
            const double decode_ms =
                measure((const char *[]){argv[0], folder, count, NULL}, &decode_mb);
            ratios[run] = (float)(measure((const char *[]){g_getenv("OLEDQC"), "analyze", "--part",
                                                           part->name, folder, NULL},
                                          &analyze_mb) /
                                  decode_ms);
        }
        const double ratio = quantile(ratios, RUNS, 0.5);
        printf("analyze %-22s %-15s %.2f times decoding (target 1.5); %.0f MB (64)\n", part->name,
               formats[i % 3], ratio, analyze_mb);
        met &= ratio <= 1.5 && analyze_mb < 64;
    }
    return !met;
}
