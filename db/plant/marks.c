#include "db/plant/marks.h"

#include "db/sql/sql.h"

void marks_set_restored(Store *local, bool restored)
{
    if (restored)
        sql_script(local, "INSERT OR IGNORE INTO marks (id, mark) VALUES (0, 'restored')");
    else
        sql_script(local, "DELETE FROM marks WHERE id = 0");
}

bool marks_is_restored(Store *local)
{
    return sql_run(local, sql_query(local, "SELECT 1 FROM marks WHERE id = 0", ""));
}

char *marks_get_uuid(Store *local)
{
    return sql_run_text(local, sql_query(local, "SELECT mark FROM marks WHERE id = 1", ""));
}

void marks_set_uuid(Store *local, const char *uuid)
{
    sql_run(local,
            sql_query(local, "INSERT OR IGNORE INTO marks (id, mark) VALUES (1, ?)", "t", uuid));
}

void marks_add_batch(Store *local, const char *mark)
{
    sql_run(local, sql_query(local, "INSERT OR IGNORE INTO marks (mark) VALUES (?)", "t", mark));
}

bool marks_contain(Store *local, const char *mark)
{
    return sql_run(local, sql_query(local, "SELECT 1 FROM marks WHERE mark = ?", "t", mark));
}
