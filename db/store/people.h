/* The accounts of the people who may act as QA. */
#ifndef DB_STORE_PEOPLE_H
#define DB_STORE_PEOPLE_H

#include "db/model/record.h"
#include "db/sql/connection.h"

typedef struct {
    char name[RECORD_TEXT];
    char hash[128];         /* This is the hash of the PIN. It is "" for someone who is not QA. */
    int32_t failures;       /* This many wrong PINs were given in a row. */
    int64_t locked_until_s; /* The account is locked until this time, in seconds since 1970. */
} Person;

/* Reads the account with exactly that name. It zeroes `person` if there is none, or if its hash is
 * "". Returns false with `error` set on failure. */
bool store_find_person(Store *store, const char *name, Person *person, GError **error);

/* Stores an account over any with its name. Returns false with `error` set on failure. */
bool store_put_person(Store *store, const Person *person, GError **error);

/* Lists the accounts that have a PIN, by name. Returns a new array of Person, which the caller
 * unrefs, or NULL with `error` set. */
GArray *store_list_people(Store *store, GError **error);

#endif
