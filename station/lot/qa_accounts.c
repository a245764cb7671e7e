#include "station/lot/qa_accounts.h"

#include "config/src/language.h"
#include "db/store/audit.h"
#include "db/store/people.h"

#include <sodium.h>
#include <string.h>

enum {
    FREE_TRIES = 3,
    FIRST_LOCK_S = 30,
    LONGEST_LOCK_S = 3600
};

G_STATIC_ASSERT(sizeof((Person *)NULL)->hash >= crypto_pwhash_STRBYTES);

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
    Entry entry = audit_entry(ACTION_ACCOUNT, NULL, by,
                              !pin           ? "removed"
                              : *person.hash ? "a new PIN"
                                             : "added");
    g_strlcpy(entry.value, name, sizeof entry.value);
    person = (Person){0};
    g_strlcpy(person.name, name, sizeof person.name);
    if (pin && (sodium_init() < 0 ||
                crypto_pwhash_str(person.hash, pin, strlen(pin), crypto_pwhash_OPSLIMIT_INTERACTIVE,
                                  crypto_pwhash_MEMLIMIT_INTERACTIVE) != 0))
        return input_error(error, "there is not enough memory to hash the PIN");
    store_begin(store, true);
    return store_end(
        store, store_put_person(store, &person, error) && store_add_entry(store, &entry, error),
        error);
}

/* The try is stored as a failure before it is checked, so that killing the program does not hide
 * it. */
static bool spend_try(Store *store, const char *name, int64_t now_s, Person *person, GError **error)
{
    store_begin(store, true);
    bool sound = store_find_person(store, name, person, error) &&
                 (*person->hash || input_error(error, _("QA has no '%s'"), name));
    /* A clock that was set back makes no lock longer than the longest. */
    const int64_t wait_s = sound ? MIN(person->locked_until_s - now_s, LONGEST_LOCK_S) : 0;
    if (wait_s > 0)
        person->locked_until_s = now_s + wait_s;
    else if (sound && ++person->failures >= FREE_TRIES)
        person->locked_until_s =
            now_s +
            MIN((int64_t)FIRST_LOCK_S << MIN(person->failures - FREE_TRIES, 16), LONGEST_LOCK_S);
    sound = sound && store_put_person(store, person, error);
    return store_end(store, sound, error) &&
           (wait_s <= 0 ||
            input_error(error, _("too many wrong PINs; try again in %d s"), (int)wait_s));
}

bool qa_accounts_verify(Store *store, const char *name, const char *pin, int64_t now_s,
                        GError **error)
{
    Person person;
    if (!spend_try(store, name, now_s, &person, error))
        return false;
    if (sodium_init() < 0 || crypto_pwhash_str_verify(person.hash, pin, strlen(pin)) != 0)
        return input_error(error, _("the PIN is wrong"));
    person.failures = 0;
    person.locked_until_s = 0;
    return store_put_person(store, &person, error);
}
