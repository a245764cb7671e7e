/* The tables of the plant's database, as the SQL that has brought each format. They have the same
 * columns as a station's tables. Tables that matter only at a station are left out. Only db/
 * includes this header. */
#ifndef DB_SCHEMA_PLANT_STEPS_H
#define DB_SCHEMA_PLANT_STEPS_H

/* The format that this release writes. */
#define PLANT_FORMAT 2

/* Step N takes the database from format N to format N + 1. A released step never changes its
 * effect. To change the format, add a step and raise PLANT_FORMAT. The steps write TEXT for short,
 * and plant_migration.c adds the collation. */
extern const char *const plant_steps[PLANT_FORMAT];

#endif
