/* The tables of MIL-STD-105E and ISO 2859-1, each named by its number in the standard. Only plan.c
 * reads them. They come from public transcriptions of the standards, and
 * tests/station/sampling/test_plan.c pins every plan in them by a checksum. */
#ifndef STATION_SAMPLING_TABLES_H
#define STATION_SAMPLING_TABLES_H

#include <stdint.h>

enum {
    LOT_SIZE_RANGES = 15,
    INSPECTION_LEVELS = 7, /* They are in the order of level_names. */
    AQL_COLUMNS = 26,      /* They are in the order of aql_names. */
    TABLE_ROWS = 17        /* The letters are A to R. Only a tightened table also has row S. */
};

typedef struct {
    uint32_t min_lot_size, max_lot_size;
    char letters[INSPECTION_LEVELS];
} CodeLetterRow;

typedef enum {
    MARK_NUMBERS = 0, /* The cell has Ac and Re. */
    MARK_DOWN,        /* Use the first plan below the arrow, with that plan's sample size. */
    MARK_UP,          /* Use the first plan above the arrow, with that plan's sample size. */
    MARK_STAR,        /* There is no double plan. Use the corresponding single plan. */
    MARK_NONE         /* The standard leaves the cell empty, and no arrow leads to it. */
} CellMark;

/* A cell is written {Ac,Re}, or as one of the four macros below. */
typedef struct {
    uint8_t ac, re;
    CellMark mark;
} TableCell;

// clang-format off
#define DOWN {.mark = MARK_DOWN}
#define UP   {.mark = MARK_UP}
#define STAR {.mark = MARK_STAR}
#define NONE {.mark = MARK_NONE}
// clang-format on

typedef struct {
    char letter;
    uint32_t n; /* The sample size. */
    TableCell cells[AQL_COLUMNS];
} SingleRow;

typedef struct {
    char letter;
    uint32_t n; /* The size of each of the two samples, or 0 in a row that has no double plan. */
    TableCell first[AQL_COLUMNS];
    TableCell both[AQL_COLUMNS]; /* These numbers judge the two samples together. */
} DoubleRow;

typedef SingleRow SingleTable[TABLE_ROWS];
typedef DoubleRow DoubleTable[TABLE_ROWS];

extern const CodeLetterRow mil_105e_table_i[LOT_SIZE_RANGES];
extern const SingleTable mil_105e_table_ii_a, mil_105e_table_ii_b, mil_105e_table_ii_c;
extern const DoubleTable mil_105e_table_iii_a, mil_105e_table_iii_b, mil_105e_table_iii_c;
extern const SingleTable iso_2859_table_2_b, iso_2859_table_2_c;

#endif
