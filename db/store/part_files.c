#include "db/store/part_files.h"

#include "db/sql/insert.h"
#include "db/sql/sql.h"

int64_t part_files_add(Store *store, const Part *part, const char *sha256)
{
    const int64_t id =
        sql_run(store, sql_query(store, "SELECT id FROM part_files WHERE sha256 = ?", "t", sha256));
    if (id)
        return id;
    const SqlField fields[] = {
        field_text("sha256", sha256),
        field_text("part", part->name),
        field_text("version", part->version),
        field_text("text", part->text),
        {0},
    };
    sql_insert(store, "part_files", fields);
    return sql_last_id(store);
}

char *store_part_text(Store *store, const char *sha256)
{
    static const char sql[] = "SELECT text FROM part_files WHERE sha256 = ? LIMIT 1";
    store_begin(store, false);
    char *text = sql_run_text(store, sql_query(store, sql, "t", sha256));
    sql_end(store, NULL);
    return text;
}

bool store_first_part_text(Store *store, int64_t delivery, char **text, GError **error)
{
    /* A lot that an earlier release planned names no part file. That of its first attempt
     * counts. */
    static const char sql[] =
        "SELECT text"
        " FROM lots l"
        " JOIN part_files p ON p.id = coalesce(l.part_file_id,"
        "   (SELECT a.part_file_id FROM attempts a WHERE a.lot_id = l.id ORDER BY a.id LIMIT 1))"
        " WHERE delivery = ?"
        " ORDER BY submission"
        " LIMIT 1";
    store_begin(store, false);
    *text = sql_run_text(store, sql_query(store, sql, "l", delivery));
    return sql_end(store, error);
}
