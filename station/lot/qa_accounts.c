#include "station/lot/qa_accounts.h"

#include "config/src/language.h"
#include "db/store/audit.h"
#include "db/store/people.h"

#include <sodium.h>
#include <string.h>

/* A typing slip costs little, but trying all PINs of four digits takes more than a year. */
enum {
    FAILURES_TO_LOCK = 3,
    FIRST_LOCK_S = 30,
    MAX_LOCK_S = 3600,
    MAX_DOUBLINGS = 16 /* This keeps the shift in range. */
};

G_STATIC_ASSERT(sizeof((Person *)NULL)->hash >= crypto_pwhash_STRBYTES);

static bool hash_pin(const char *pin, char *hash)
{
    if (sodium_init() < 0)
        return false;
    return crypto_pwhash_str(hash, pin, strlen(pin), crypto_pwhash_OPSLIMIT_INTERACTIVE,
                             crypto_pwhash_MEMLIMIT_INTERACTIVE) == 0;
}

bool qa_accounts_set(Store *store, const char *name, const char *pin, const char *by,
                     GError **error)
{
    Person person;
    if (!record_check_text("name", name, RECORD_TEXT, error) ||
        !store_find_person(store, name, &person, error))
        return false;
    if (!pin && !*person.hash)
        return input_error(error, "QA has no '%s'; 'oledqc qa list' lists them", name);
    if (pin && !g_regex_match_simple("^[0-9]{4,32}\\z", pin, 0, 0))
        return input_error(error, "a PIN is 4 to 32 digits");
    const char *change = "removed";
    if (pin)
        change = *person.hash ? "a new PIN" : "added";
    AuditEntry entry = audit_entry(ACTION_ACCOUNT, NULL, by, change);
    g_strlcpy(entry.value, name, sizeof entry.value);
    person = (Person){0};
    g_strlcpy(person.name, name, sizeof person.name);
    if (pin && !hash_pin(pin, person.hash))
        return input_error(error, "there is not enough memory to hash the PIN");
    store_begin(store, true);
    const bool stored =
        store_put_person(store, &person, error) && store_add_entry(store, &entry, error);
    return store_end(store, stored, error);
}

/* Stores a failure before the PIN is checked, so that killing the program cannot hide it. If the
 * name is locked, it counts nothing and sets `wait_s` above 0. */
static bool count_failure(Store *store, const char *name, int64_t now_s, Person *person,
                          int64_t *wait_s, GError **error)
{
    if (!store_find_person(store, name, person, error))
        return false;
    if (!*person->hash)
        return input_error(error, _("QA has no '%s'"), name);
    /* Even if the clock was set back, no lock lasts longer than MAX_LOCK_S. */
    *wait_s = MIN(person->locked_until_s - now_s, MAX_LOCK_S);
    if (*wait_s > 0) {
        person->locked_until_s = now_s + *wait_s;
    } else if (++person->failures >= FAILURES_TO_LOCK) {
        const int64_t lock_s = (int64_t)FIRST_LOCK_S
                               << MIN(person->failures - FAILURES_TO_LOCK, MAX_DOUBLINGS);
        person->locked_until_s = now_s + MIN(lock_s, MAX_LOCK_S);
    }
    return store_put_person(store, person, error);
}

bool qa_accounts_verify(Store *store, const char *name, const char *pin, int64_t now_s,
                        GError **error)
{
    Person person;
    int64_t wait_s = 0;
    store_begin(store, true);
    if (!store_end(store, count_failure(store, name, now_s, &person, &wait_s, error), error))
        return false;
    if (wait_s > 0)
        return input_error(error, _("too many wrong PINs; try again in %d s"), (int)wait_s);
    if (sodium_init() < 0 || crypto_pwhash_str_verify(person.hash, pin, strlen(pin)) != 0)
        return input_error(error, _("the PIN is wrong"));
    person.failures = 0;
    person.locked_until_s = 0;
    return store_put_person(store, &person, error);
}
