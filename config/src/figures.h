/* Numbers with units, as part files write them. Results are in SI units; each function returns
 * NULL, or the cause of refusal as a new string. */
#ifndef CONFIG_SRC_FIGURES_H
#define CONFIG_SRC_FIGURES_H

/* What a datasheet says of one quantity. NAN where it says nothing. */
typedef struct {
    double min, typ, max;
    double set, absolute, trip; /* supplies only; `trip` is in A */
} Figures;

/* Reads "300 uA". `unit` is the SI unit wanted, "%" for a share of 1, or "" for a bare number.
 * Seconds may also be given in min or h, and only a temperature may be below 0. */
char *quantity_parse(const char *text, const char *unit, double *value);

/* Reads "typ 180 uA, max 300 uA", or "record" for no figure at all. */
char *limit_parse(const char *text, const char *unit, Figures *figures);

/* Reads "set 2.8 V, min 1.65 V, max 3.3 V, absolute 4 V, trip 10 mA"; min and max are optional. */
char *supply_parse(const char *text, Figures *figures);

#endif
