#include "db/store/people.h"

#include "db/sql/sql.h"

static GArray *list(Store *store, const char *name, GError **error)
{
    GArray *people = g_array_new(FALSE, FALSE, sizeof(Person));
    store_begin(store, false);
    Rows *row = sql_query(store,
                          "SELECT name, hash, failures, locked_until FROM people WHERE "
                          "hash <> '' AND (?1 IS NULL OR name = ?1) ORDER BY name",
                          "t", name);
    while (sql_row(store, row)) {
        int at = 0;
        Person person;
        sql_text(row, &at, person.name, sizeof person.name);
        sql_text(row, &at, person.hash, sizeof person.hash);
        person.failures = sql_int(row, &at);
        person.locked_until_s = sql_long(row, &at);
        g_array_append_val(people, person);
    }
    return sql_end_list(store, people, error);
}

bool store_find_person(Store *store, const char *name, Person *person, GError **error)
{
    g_autoptr(GArray) people = list(store, name, error);
    *person = people && people->len ? g_array_index(people, Person, 0) : (Person){0};
    return people != NULL;
}

GArray *store_list_people(Store *store, GError **error)
{
    return list(store, NULL, error);
}

bool store_put_person(Store *store, const Person *person, GError **error)
{
    store_begin(store, true);
    sql_run(store, sql_query(store, "INSERT OR REPLACE INTO people VALUES (?, ?, ?, ?)", "ttil",
                             person->name, person->hash, person->failures, person->locked_until_s));
    return sql_end(store, error);
}
