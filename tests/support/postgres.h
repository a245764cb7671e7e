/* A PostgreSQL server that belongs to the test program and listens on loopback. It has three users:
 * `owner`, the station `line` and the reader `qa`. The last two have the roles of
 * config/system/plant-roles.sql. Any failure here fails the test. */
#ifndef TESTS_SUPPORT_POSTGRES_H
#define TESTS_SUPPORT_POSTGRES_H

/* Makes and starts the server, with an empty plant called "plant". Call it once, first. */
void postgres_set_up(void);

/* Stops the server abruptly, as a crash would. */
void postgres_stop(void);

/* Starts the server again after postgres_stop(), and waits until it answers. */
void postgres_start(void);

/* Makes another empty plant, in which the roles have their rights. */
void postgres_make_plant(const char *name);

/* Returns the URL of the database `name` for that user, as an interned string. */
const char *postgres_url(const char *user, const char *name);

/* Runs statements in the database `name` as that user. Returns their rows as an interned string,
 * with
 * '|' between columns and a newline after each row. */
const char *psql(const char *user, const char *name, const char *sql);

/* Runs a file of statements in the database `name` as the owner. */
void psql_file(const char *name, const char *path);

#endif
