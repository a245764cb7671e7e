/* Checks where results are kept, and where they are sent. */
#include "db/plant/plant.h"
#include "db/store/golden.h"
#include "reports/delivery/post.h"
#include "station/burnin/scheduler.h"
#include "station/cli/doctor/checks.h"

#include <errno.h>
#include <sys/statvfs.h>
#include <unistd.h>

/* Chosen margins: below the first the disk may fill at any time, and below the second it needs
 * attention. */
#define MIN_FREE_MB 100
#define LOW_FREE_MB 2000
/* At most this many undelivered messages are examined. */
#define MAX_MESSAGES 1000

static Health health_of_free_space(double free_mb)
{
    if (free_mb < MIN_FREE_MB)
        return HEALTH_FAILED;
    if (free_mb < LOW_FREE_MB)
        return HEALTH_WARNING;
    return HEALTH_OK;
}

/* Returns the nearest folder above the database that exists, as a new string. */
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
    doctor_note(sheet, "disk", health_of_free_space(free_mb), "make room there",
                "%.0f MB are free in %s", free_mb, folder);
}

static void check_outbox(Sheet *sheet, Store *store)
{
    g_autoptr(GArray) messages = outbox_list(store, MAX_MESSAGES, 0, NULL);
    int parked = 0;
    for (guint i = 0; messages && i < messages->len; i++) {
        for (int channel = 0; channel < CHANNELS; channel++) {
            if (g_array_index(messages, Message, i).deliveries[channel].state == SEND_PARKED)
                parked++;
        }
    }
    if (parked)
        doctor_note(sheet, "outbox", HEALTH_WARNING,
                    "'oledqc outbox' shows why; then run 'oledqc outbox resend'",
                    "deliveries that were refused: %d", parked);
}

static void check_service(Sheet *sheet, Store *store)
{
    g_autoptr(GArray) runs = runs_list(store, 0, NULL);
    if (runs && runs->len && !scheduler_is_running(store_name(store)))
        doctor_note(sheet, "service", HEALTH_FAILED, "start 'oledqc service'",
                    "runs that nothing carries out: %u", runs->len);
}

static void check_golden_modules(Sheet *sheet, Store *store, const Assurance *assurance)
{
    static const char remedy[] = "seat it, and run 'oledqc golden check'";
    g_autoptr(GArray) parts = parts_load_all(NULL);
    for (guint i = 0; parts && i < parts->len; i++) {
        GoldenEntry last;
        if (!golden_last(store, g_array_index(parts, Part, i).name, &last, NULL))
            continue;
        if (last.outcome == GOLDEN_FAILED)
            doctor_note(sheet, "golden", HEALTH_FAILED, remedy, "%s: %s", last.part, last.text);
        else if (golden_is_overdue(&last, assurance->shift_s))
            doctor_note(sheet, "golden", assurance->golden_blocks ? HEALTH_FAILED : HEALTH_WARNING,
                        remedy, "%s: its check is due", last.part);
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
    if (doctor_note_result(sheet, "database", &error, database,
                           "if it is damaged, 'oledqc restore' puts a backup in its place")) {
        check_outbox(sheet, store);
        check_service(sheet, store);
        check_golden_modules(sheet, store, &settings->assurance);
    }
}

void doctor_check_destinations(Sheet *sheet, const Settings *settings)
{
    static const char *const remedies[CHANNELS] = {
        [CHANNEL_HTTP] = "check the network, and [post] url, ca_file and the secrets' files",
        [CHANNEL_MAIL] = "check the network, and [mail]",
        [CHANNEL_FOLDER] = "mount or make the folder, and give it to this user",
    };
    const Destinations *to = &settings->to;
    g_autoptr(GError) error = NULL;
    if (!post_channels(to))
        doctor_note(sheet, "posting", HEALTH_WARNING, "set [post] or [mail] in station.ini",
                    "no destination is set, so reports and alarms only wait");
    for (int channel = 0; channel < CHANNELS; channel++) {
        if (!(post_channels(to) >> channel & 1))
            continue;
        post_probe(to, channel, &error);
        doctor_note_result(sheet, channel_names[channel], &error,
                           "it can be reached; nothing was sent", remedies[channel]);
    }
    if (!to->plant_url)
        return;
    Store *plant = plant_open(to->plant_url, false, &error);
    if (plant)
        store_close(plant);
    doctor_note_result(sheet, "plant", &error, "it can be read",
                       "check the network, [plant] url and ~/.pgpass");
}
