/* The people who may act as QA. */
#ifndef DB_STORE_PEOPLE_H
#define DB_STORE_PEOPLE_H

#include "db/store/store.h"

typedef struct {
    char name[RECORD_TEXT];
    char hash[128]; /* of the PIN; "" for someone who is not, or no longer, QA */
    int32_t failures;
    int64_t locked_until_s;
} Person;

bool store_find_person(Store *store, const char *name, Person *person, GError **error);
bool store_put_person(Store *store, const Person *person, GError **error);
/* Of Person, by name. */
GArray *store_list_people(Store *store, GError **error);

#endif
