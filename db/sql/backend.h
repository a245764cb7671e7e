/* The inside of a Store, and the interface that a database engine implements. There are two
 * engines: SQLite for a station, and PostgreSQL for the plant. Only db/ includes this header. */
#ifndef DB_SQL_BACKEND_H
#define DB_SQL_BACKEND_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct Store Store;

typedef enum {
    SQL_INTEGER,
    SQL_REAL,
    SQL_TEXT,
    SQL_BLOB
} SqlType;

/* An argument of a statement. It borrows its text or bytes. A NULL has a type too, because
 * PostgreSQL needs one. */
typedef struct {
    SqlType type;
    bool is_null;
    union {
        int64_t integer;
        double real;
        const char *text;
        GBytes *blob;
    };
} SqlValue;

/* A running statement. Each engine's own statement starts with this struct. */
typedef struct {
    Store *store;
    GStrv column_names; /* row.c fills this on first use, and the engine frees it. */
    int next_column;    /* The search for a column's name starts here. */
} Rows;

/* An engine reports each failure with sql_fail(). */
typedef struct {
    /* These statements start a transaction. */
    const char *begin_reading, *begin_writing;
    /* Runs statements that take no arguments. */
    void (*script)(Store *store, const char *sql);
    /* Starts one statement. It may return NULL after a failure. */
    Rows *(*query)(Store *store, const char *sql, const SqlValue *arguments, int count);
    /* Moves to the next row. Returns false at the end, or after a failure. */
    bool (*step)(Rows *rows);
    /* Ends the statement. */
    void (*release)(Rows *rows);
    /* Returns the name of a column, counted from 0, or NULL after the last column. */
    const char *(*column_name)(Rows *rows, int column);
    /* Returns a column of the current row as text that lasts until the next step, or NULL. */
    const char *(*text)(Rows *rows, int column);
    /* Returns a column of the current row as an integer, which is 0 for NULL. */
    int64_t (*integer)(Rows *rows, int column);
    /* Returns a column of the current row as a number, which is NAN for NULL. */
    double (*real)(Rows *rows, int column);
    /* Returns a column of the current row as new bytes, or NULL. */
    GBytes *(*bytes)(Rows *rows, int column);
    /* Disconnects, and frees store->engine. */
    void (*close)(Store *store);
} Backend;

/* Watches the files of an open store. db/sqlite/guard.c implements it. */
typedef struct {
    /* Does the work of store_file_damage(). */
    const char *(*find_damage)(Store *store);
    /* Runs after each write that was committed. */
    void (*after_write)(Store *store);
    /* Runs before the engine disconnects, and frees the guard. */
    void (*stop)(Store *store);
} Guard;

struct Store {
    const Backend *backend;
    void *engine;    /* The engine keeps its connection here. */
    Guard *guard;    /* It is NULL unless the store is a station's file. */
    char *path;      /* Messages call the database by this name. */
    GError *failure; /* This is the first failure of the current transaction, or NULL. */
    int depth;       /* Transactions nest this deep now. Only the outermost one is real. */
    bool writing;    /* The current transaction was started for writing. */
    bool is_plant;
    bool read_only;
    bool damaged; /* SQLite has found the file corrupt. */
};

#endif
