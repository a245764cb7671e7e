#include "db/backup/paths.h"

#include "db/plant/open.h"

bool backup_check_file(const char *what, const char *path, GError **error)
{
    if (plant_is_url(path))
        return store_set_error(
            error, STORE_ERROR_INPUT,
            "this is for a station's own file; the plant's database needs pg_dump");
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return store_set_error(error, STORE_ERROR_INPUT, "there is no %s at %s", what, path);
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return store_set_error(error, STORE_ERROR_INPUT, "%s is not a file", path);
    return true;
}
