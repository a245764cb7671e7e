#include "db/sql/connection.h"

#include "db/sql/sql.h"

void store_close(Store *store)
{
    if (store->guard)
        store->guard->stop(store);
    store->backend->close(store);
    g_clear_error(&store->failure);
    g_free(store->path);
    g_free(store);
}

const char *store_name(const Store *store)
{
    return store->path;
}

const char *store_file_damage(Store *store)
{
    return store->guard ? store->guard->find_damage(store) : NULL;
}

static void fail_if_files_damaged(Store *store)
{
    if (store->failure)
        return;
    const char *damage = store_file_damage(store);
    if (damage)
        sql_fail(store, STORE_ERROR_IO, "%s", damage);
}

void store_begin(Store *store, bool writing)
{
    if (writing && store->read_only)
        sql_fail(store, STORE_ERROR_INPUT,
                 "%s only answers questions; do this at the station that has the lot", store->path);
    if (store->depth == 0) {
        fail_if_files_damaged(store);
        store->writing = false;
        sql_script(store, writing ? store->backend->begin_writing : store->backend->begin_reading);
    }
    if (writing)
        store->writing = true;
    store->depth++;
}

static void commit(Store *store)
{
    sql_script(store, "COMMIT");
    if (!store->writing)
        return;
    /* Data that went into a deleted file does not count as stored. */
    fail_if_files_damaged(store);
    if (store->guard && !store->failure)
        store->guard->after_write(store);
}

bool store_end(Store *store, bool succeeded, GError **error)
{
    const bool outermost = --store->depth == 0;
    if (outermost && succeeded)
        commit(store);
    if (succeeded && !store->failure)
        return true;
    if (store->failure && error && !*error)
        *error = g_error_copy(store->failure);
    if (outermost) {
        store->backend->script(store, "ROLLBACK");
        g_clear_error(&store->failure);
    }
    return false;
}

bool sql_end(Store *store, GError **error)
{
    return store_end(store, true, error);
}

GArray *sql_end_list(Store *store, GArray *list, GError **error)
{
    if (sql_end(store, error))
        return list;
    g_array_unref(list);
    return NULL;
}
