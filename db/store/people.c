#include "db/store/people.h"

#include "db/sql/insert.h"
#include "db/sql/row.h"
#include "db/sql/sql.h"

/* Lists the account with that name, or all accounts if `name` is NULL. */
static GArray *list_accounts(Store *store, const char *name, GError **error)
{
    static const char sql[] = "SELECT name, hash, failures, locked_until"
                              " FROM people"
                              " WHERE hash <> '' AND (?1 IS NULL OR name = ?1)"
                              " ORDER BY name";
    GArray *people = g_array_new(FALSE, FALSE, sizeof(Person));
    store_begin(store, false);
    Rows *row = sql_query(store, sql, "t", name);
    while (sql_row(store, row)) {
        Person person;
        row_text(row, "name", person.name, sizeof person.name);
        row_text(row, "hash", person.hash, sizeof person.hash);
        person.failures = row_int32(row, "failures");
        person.locked_until_s = row_int64(row, "locked_until");
        g_array_append_val(people, person);
    }
    return sql_end_list(store, people, error);
}

bool store_find_person(Store *store, const char *name, Person *person, GError **error)
{
    g_autoptr(GArray) people = list_accounts(store, name, error);
    *person = people && people->len > 0 ? g_array_index(people, Person, 0) : (Person){0};
    return people != NULL;
}

GArray *store_list_people(Store *store, GError **error)
{
    return list_accounts(store, NULL, error);
}

bool store_put_person(Store *store, const Person *person, GError **error)
{
    const SqlField fields[] = {
        field_text("name", person->name),
        field_text("hash", person->hash),
        field_int("failures", person->failures),
        field_int("locked_until", person->locked_until_s),
        {0},
    };
    store_begin(store, true);
    sql_replace(store, "people", fields);
    return sql_end(store, error);
}
