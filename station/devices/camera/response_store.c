#include "station/devices/camera/response_store.h"

#include "config/src/ini.h"
#include "db/model/record.h"

#include <errno.h>
#include <string.h>

char *response_store_path(const char *source, const CameraState *state)
{
    g_autoptr(GString) identity = g_string_new(source);
    g_string_append_printf(identity, "\n%s\n%s", state->model, state->format);
    for (int32_t i = 0; i < state->control_count; i++) {
        if (!state->controls[i].is_exposure)
            g_string_append_printf(identity, "\n%s=%s", state->controls[i].name,
                                   state->controls[i].value);
    }
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, identity->str, -1);
    g_autofree char *name = g_strdup_printf("%.16s.ini", hash);
    return g_build_filename(g_get_user_data_dir(), "oledqc", "cameras", name, NULL);
}

bool response_store_write(const char *path, const CameraState *state, const Response *response,
                          GError **error)
{
    char now[RECORD_TIME];
    record_now(now);
    g_autofree char *folder = g_path_get_dirname(path), *curve = response_format(response);
    g_autofree char *model = g_strescape(state->model, NULL);
    g_autofree char *text = g_strdup_printf(
        "# Measured by 'oledqc camera check' at %s on '%s', %s.\n[camera]\nresponse = %s\n", now,
        model, state->format, curve);
    if (g_mkdir_with_parents(folder, 0755) != 0)
        return device_fail(error, "cannot keep the camera's response in %s: %s", folder,
                           g_strerror(errno));
    return g_file_set_contents(path, text, -1, error);
}

static char *take_entry(const char *section, const char *key, const char *value,
                        int line G_GNUC_UNUSED, void *response)
{
    const bool wanted = g_strcmp0(section, "camera") == 0 && g_strcmp0(key, "response") == 0;
    return wanted ? response_parse(value, response) : NULL;
}

bool response_store_read(const char *path, Response *response)
{
    Response found = {0};
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR) || !ini_read(path, take_entry, &found, NULL) ||
        found.curve == RESPONSE_UNKNOWN)
        return false;
    *response = found;
    return true;
}
