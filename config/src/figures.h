/* Reads numbers with units, as part files write them. The results are in SI units. */
#ifndef CONFIG_SRC_FIGURES_H
#define CONFIG_SRC_FIGURES_H

/* What a datasheet says about one quantity. A figure that it does not give is NAN. */
typedef struct {
    double min, typ, max;
    /* Only a supply has these three. */
    double set;      /* The voltage that the fixture applies. */
    double absolute; /* The absolute maximum voltage. */
    double trip;     /* The current in A at which the fixture cuts the supply. */
} Figures;

/* Reads a quantity such as "300 uA". `unit` is the SI unit that is wanted, or "%" for a fraction of
 * 1, or "" for a bare number. Seconds may also be written in min or h. Only a temperature, whose
 * unit is "C", may be negative. Returns NULL on success, and otherwise the cause, which the caller
 * frees. */
char *quantity_parse(const char *text, const char *unit, double *value);

/* Reads limits such as "typ 180 uA, max 300 uA", or the word "record", which gives no figure.
 * Returns NULL on success, and otherwise the cause, which the caller frees. */
char *limit_parse(const char *text, const char *unit, Figures *figures);

/* Reads a supply such as "set 2.8 V, min 1.65 V, max 3.3 V, absolute 4 V, trip 10 mA", in which min
 * and max are optional. Returns NULL on success, and otherwise the cause, which the caller
 * frees. */
char *supply_parse(const char *text, Figures *figures);

#endif
