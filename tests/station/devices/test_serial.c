/* `oledqc inspect` on a real fixture: libserialport over a pseudo-terminal to the emulated image.
 */
#include "patterns/image/photo.h"
#include "tests/support/cable.h"
#include "tests/support/run.h"

static const char *film; /* NULL, or a PNG that is kept up to date with what the module shows */

static void expose_film(BenchProcess *source)
{
    g_autoptr(GBytes) image = bench_process_ask(source, "photo\n1000", NULL);
    g_auto(Photo) photo;
    g_assert_true(
        photo_decode(g_bytes_get_data(image, NULL), g_bytes_get_size(image), &photo, NULL));
    g_autoptr(GBytes) png = photo_to_png(&photo);
    g_assert_true(g_file_set_contents_full(film, g_bytes_get_data(png, NULL), g_bytes_get_size(png),
                                           G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));
}

/* `typed` is what the operator enters, and `config` the rest of station.ini. */
static Run *inspect(int requests, const char *load, const char *config, const char *typed)
{
    BenchProcess *bench =
        bench_process_start((const char *const[]){"sim-avr", "GDOA0069W", NULL}, NULL);
    g_assert_nonnull(bench);
    g_bytes_unref(bench_process_ask(bench, load, NULL));
    if (film)
        expose_film(bench);
    Cable cable = {
        .bench = bench, .replies_left = requests, .before_reply = film ? expose_film : NULL};
    cable_plug(&cable);
    g_autofree char *ini = g_strdup_printf("[station]\nfixture = %s\ndatabase = %s\n%s", cable.path,
                                           scratch_path("real.db"), config);
    preload("pty_as_port");
    Run *run = run_with_input(typed, (const char *const[]){"inspect", "--json", "--config",
                                                           scratch_file("station.ini", ini),
                                                           "--part", "GDOA0069W", "--lot", "L",
                                                           "--quantity", "2", NULL});
    preload(NULL);
    cable_pull(&cable);
    bench_process_stop(bench);
    g_test_message("%s%s", run->out, run->err);
    return run;
}

/* The first unit has a slip in its blemish and is judged by eye; the second's pictures are skipped.
 */
static void test_operator(void)
{
    g_autoptr(Run) run = inspect(G_MAXINT, "load\n1", "[camera]\nsource = none\n",
                                 "dirt\ndirt 0.2 0.2\n\ndarker-pixel\n\n\nskip\n");
    g_assert_cmpint(run->status, ==, 1);
    assert_holds(run->err, "dirt LENGTH WIDTH");
    g_assert_true(json_is_false(json_at(run->lines, "2.simulated")));
    g_assert_cmpstr(text_at(run->lines, "0.defects.0.kind"), ==, "darker-pixel");
    g_assert_cmpstr(text_at(run->lines, "0.observations.0.kind"), ==, "cosmetic");
    g_assert_cmpstr(text_at(run->lines, "0.not_checked.0"), ==, "luminance");
    g_assert_cmpstr(text_at(run->lines, "1.verdict"), ==, "pass");
    g_assert_cmpstr(text_at(run->lines, "1.not_checked.0"), ==, "patterns");
}

/* The adapter's check takes the first replies, so the cable is pulled during the first unit. */
static void test_pulled_cable(void)
{
    g_autoptr(Run) run = inspect(40, "load\n1", "[camera]\nsource = none\n", "\n\n");
    g_assert_cmpint(run->status, ==, 3);
    assert_holds(text_at(run->lines, "0.cause"), "USB cable");
    assert_holds(text_at(run->lines, "1.cause"), "cannot open the fixture");
    g_assert_cmpint(number_at(run->lines, "2.tested"), ==, 0);
}

/* The queue holds frames back for 300 ms, as a camera's buffers do. A stale one would show the
 * picture before, and make this a wrong display. */
static void test_camera_pipeline(void)
{
    film = scratch_path("film.png");
    g_autofree char *config =
        g_strdup_printf("[light]\nGDOA0069W = 0.03, 0.025, 0.083\n[camera]\nsource = multifilesrc "
                        "location=%s caps=image/png,framerate=20/1"
                        " ! pngdec ! identity sync=true ! queue min-threshold-buffers=6\n",
                        film);
    g_autoptr(Run) run = inspect(G_MAXINT, "load\n1\nshort-col=33", config, "\nquit\n");
    film = NULL;
    g_assert_cmpstr(text_at(run->lines, "0.defects.0.kind"), ==, "pixel-short");
    g_assert_cmpint(number_at(run->lines, "0.defects.0.col"), ==, 33);
    g_assert_null(json_at(run->lines, "0.defects.1"));
    g_assert_null(json_at(run->lines, "0.not_checked.0"));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/serial/operator", test_operator);
    g_test_add_func("/serial/pulled-cable", test_pulled_cable);
    g_test_add_func("/serial/camera-pipeline", test_camera_pipeline);
    return g_test_run();
}
