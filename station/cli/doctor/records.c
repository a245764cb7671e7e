/* Checks where results are kept, and where they go. */
#include "db/plant/plant.h"
#include "db/store/golden.h"
#include "reports/delivery/post.h"
#include "station/burnin/scheduler.h"
#include "station/cli/doctor/doctor.h"

#include <errno.h>
#include <sys/statvfs.h>
#include <unistd.h>

#define LEAST_MB 100
#define COMFORTABLE_MB 2000

static char *nearest_folder(const char *database)
{
    char *path = g_canonicalize_filename(database, NULL);
    while (!g_file_test(path, G_FILE_TEST_IS_DIR)) {
        g_autofree char *inner = path;
        path = g_path_get_dirname(inner);
    }
    return path;
}

static void check_disk(Sheet *sheet, const char *database)
{
    g_autofree char *folder = nearest_folder(database);
    struct statvfs disk;
    if (statvfs(folder, &disk) != 0 || access(folder, W_OK) != 0 ||
        (access(database, W_OK) != 0 && errno != ENOENT)) {
        doctor_note(sheet, "disk", HEALTH_FAILED,
                    "give this user the file and its folder, or correct [station] database",
                    "cannot write %s: %s", database, g_strerror(errno));
        return;
    }
    const double free_mb = (double)disk.f_bavail * (double)disk.f_frsize / 1e6;
    doctor_note(sheet, "disk",
                free_mb < LEAST_MB         ? HEALTH_FAILED
                : free_mb < COMFORTABLE_MB ? HEALTH_WARNING
                                           : HEALTH_OK,
                "make room there", "%.0f MB are free in %s", free_mb, folder);
}

static void check_waiting(Sheet *sheet, Store *store, const Settings *settings)
{
    g_autoptr(GArray) letters = outbox_list(store, 1000, 0, NULL), runs = runs_list(store, 0, NULL),
                      parts = parts_load_all(NULL);
    int parked = 0;
    for (guint i = 0; letters && i < letters->len * CHANNELS; i++)
        parked += g_array_index(letters, Message, i / CHANNELS).deliveries[i % CHANNELS].state ==
                  SEND_PARKED;
    if (parked)
        doctor_note(sheet, "outbox", HEALTH_WARNING,
                    "'oledqc outbox' shows why; then run 'oledqc outbox resend'",
                    "deliveries that were refused: %d", parked);
    if (runs && runs->len && !scheduler_is_running(store_name(store)))
        doctor_note(sheet, "service", HEALTH_FAILED, "start 'oledqc service'",
                    "runs that nothing carries out: %u", runs->len);
    for (guint i = 0; parts && i < parts->len; i++) {
        Golden last;
        if (golden_last(store, g_array_index(parts, Part, i).name, &last, NULL) &&
            (last.outcome == GOLDEN_FAILED ||
             golden_is_overdue(&last, settings->assurance.shift_s)))
            doctor_note(sheet, "golden",
                        last.outcome == GOLDEN_FAILED || settings->assurance.golden_blocks
                            ? HEALTH_FAILED
                            : HEALTH_WARNING,
                        "seat it, and run 'oledqc golden check'", "%s: %s", last.part,
                        last.outcome == GOLDEN_FAILED ? last.text : "its check is due");
    }
}

void doctor_check_storage(Sheet *sheet, const Settings *settings)
{
    const char *database = settings_database(settings);
    g_autoptr(GError) error = NULL;
    if (plant_is_url(database)) {
        doctor_note(sheet, "database", HEALTH_FAILED, "give a file, and the URL as [plant] url",
                    "a station stores in a file of its own");
        return;
    }
    check_disk(sheet, database);
    if (!g_file_test(database, G_FILE_TEST_EXISTS)) {
        doctor_note(sheet, "database", HEALTH_OK, NULL, "%s will be made with the first lot",
                    database);
        return;
    }
    g_autoptr(Store) store = store_open(database, false, &error);
    if (store)
        store_verify(store, &error);
    if (doctor_settle(sheet, "database", &error, database,
                      "if it is damaged, 'oledqc restore' puts a backup in its place"))
        check_waiting(sheet, store, settings);
}

void doctor_check_destinations(Sheet *sheet, const Settings *settings)
{
    static const char *const remedies[] = {
        "check the network, and [post] url, ca_file and the secrets' files",
        "check the network, and [mail]", "mount or make the folder, and give it to this user"};
    const Destinations *to = &settings->to;
    g_autoptr(GError) error = NULL;
    if (!post_channels(to))
        doctor_note(sheet, "posting", HEALTH_WARNING, "set [post] or [mail] in station.ini",
                    "no destination is set, so reports and alarms only wait");
    for (int channel = 0; channel < CHANNELS; channel++) {
        if (!(post_channels(to) >> channel & 1))
            continue;
        post_probe(to, channel, &error);
        doctor_settle(sheet, channel_names[channel], &error, "it can be reached; nothing was sent",
                      remedies[channel]);
    }
    if (!to->plant_url)
        return;
    Store *plant = plant_open(to->plant_url, false, &error);
    if (plant)
        store_close(plant);
    doctor_settle(sheet, "plant", &error, "it can be read",
                  "check the network, [plant] url and ~/.pgpass");
}
