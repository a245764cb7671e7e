#include "tests/support/webcam.h"

#include "fixture-fw/sim/optics/camera.h"
#include "tests/support/cable.h"

static const char *scene_path;
static GString *complaints;

Webcam webcam_new(const char *description)
{
    Part part;
    g_assert_true(part_find(WEBCAM_PART, &part, NULL));
    const View view = camera_on_bench(&part, 1);
    const char *scene = scratch_path("scene.ppm");
    /* YUYV needs an even width, so the scene is cropped to one. */
    g_autofree char *text =
        g_strdup_printf("[camera]\nscene = %s\nwidth = %d\nheight = %d\nrates = 30;15;5\n%s\n",
                        scene, view.width & ~1, view.height, description);
    return (Webcam){scratch_file("video0", text), scene, scratch_path("home"), NULL};
}

/* Runs before each reply of the fixture, so the scene has changed when the station hears of it. */
static void update_scene(BenchProcess *bench)
{
    g_autoptr(GBytes) image = bench_process_ask(bench, "photo\n1000", NULL);
    g_auto(Photo) photo = {0};
    g_assert_true(
        photo_decode(g_bytes_get_data(image, NULL), g_bytes_get_size(image), &photo, NULL));
    g_autoptr(GString) file = g_string_new("");
    g_string_printf(file, "P6 %d %d 255\n", photo.width & ~1, photo.height);
    for (int32_t y = 0; y < photo.height; y++)
        g_string_append_len(file, (const char *)photo_at(&photo, 0, y), 3 * (photo.width & ~1));
    g_assert_true(g_file_set_contents_full(scene_path, file->str, (gssize)file->len,
                                           G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));
    g_autoptr(GBytes) complaint = bench_process_ask(bench, "referee", NULL);
    g_string_append(complaints, g_bytes_get_data(complaint, NULL));
}

static const char *write_config(const Webcam *webcam, const char *port, const char *camera_ini)
{
    g_autoptr(GString) text = g_string_new("");
    g_string_printf(text,
                    "[station]\nfixture = %s\n[light]\n" WEBCAM_PART
                    " = 0.03, 0.025, 0.083\n[camera]\n%s\n",
                    port, camera_ini ? camera_ini : "source = v4l2src device=DEVICE");
    g_string_replace(text, "DEVICE", webcam->device, 0);
    return scratch_file("station.ini", text->str);
}

Run *webcam_run(const Webcam *webcam, const char *faults, const char *camera_ini,
                const char *command)
{
    BenchProcess *bench =
        bench_process_start((const char *const[]){"sim-avr", WEBCAM_PART, NULL}, NULL);
    g_assert_nonnull(bench);
    g_autofree char *load = g_strconcat("load 1", *faults ? " " : "", faults, NULL);
    g_autoptr(GBytes) refusal = bench_process_ask(bench, g_strdelimit(load, " ", '\n'), NULL);
    g_assert_cmpstr(g_bytes_get_data(refusal, NULL), ==, "");
    g_autoptr(GString) all_complaints = complaints = g_string_new("");
    scene_path = webcam->scene;
    update_scene(bench);
    Cable cable = {.bench = bench, .replies_left = G_MAXINT, .before_reply = update_scene};
    cable_plug(&cable);
    g_auto(GStrv) words = g_strsplit(command, " ", -1);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_addv(builder, (const char **)words);
    g_strv_builder_add_many(builder, "--json", "--config",
                            write_config(webcam, cable.path, camera_ini), NULL);
    if (strcmp(command, "doctor") != 0)
        g_strv_builder_add_many(builder, "--part", WEBCAM_PART, NULL);
    g_auto(GStrv) arguments = g_strv_builder_end(builder);
    g_autofree char *enter = g_strnfill(100, '\n');
    g_setenv("TEST_UVC", webcam->device, TRUE);
    g_setenv("XDG_DATA_HOME", webcam->home, TRUE);
    preload("file_as_uvc pty_as_port");
    Run *run =
        run_with_input(webcam->input ? webcam->input : enter, (const char *const *)arguments);
    preload(NULL);
    /* Opening the port resets the Mega, so every run has been through its bootloader. */
    g_assert_cmpint(cable_dtr_rises(&cable), >=, 1);
    cable_pull(&cable);
    update_scene(bench);
    bench_process_stop(bench);
    g_test_message("%s: %s%s", command, run->out, run->err);
    g_assert_cmpstr(all_complaints->str, ==, "");
    return run;
}

int webcam_control(const Webcam *webcam, const char *name)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autoptr(GError) error = NULL;
    g_assert_true(g_key_file_load_from_file(file, webcam->device, G_KEY_FILE_NONE, NULL));
    const int value = g_key_file_get_integer(file, "controls", name, &error);
    g_assert_no_error(error);
    return value;
}
