/* Reads a sampling plan that is typed figure by figure, for `oledqc oc`. */
#ifndef STATION_CLI_TYPED_PLAN_H
#define STATION_CLI_TYPED_PLAN_H

#include "db/model/lot.h"
#include "station/cli/arguments.h"

/* The options' values as they were typed. Start it zeroed. */
typedef struct {
    char *n, *ac, *re, *n2, *ac2, *re2;
} TypedPlan;

#define TYPED_PLAN_ENTRIES(typed)                                                                  \
    OPTION_TEXT("n", &(typed)->n, "N", "The sample size of a plan that you type"),                 \
        OPTION_TEXT("ac", &(typed)->ac, "N", "Its acceptance number"),                             \
        OPTION_TEXT("re", &(typed)->re, "N", "Its rejection number (default: Ac + 1)"),            \
        OPTION_TEXT("n2", &(typed)->n2, "N", "The size of its second sample"),                     \
        OPTION_TEXT("ac2", &(typed)->ac2, "N", "The acceptance number for both samples together"), \
        OPTION_TEXT("re2", &(typed)->re2, "N", "The rejection number for both samples together")

/* Frees the options' strings. */
void typed_plan_clear(TypedPlan *typed);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TypedPlan, typed_plan_clear)

/* Returns whether any of the figures was given. */
bool typed_plan_is_given(const TypedPlan *typed);

/* Fills `plan`, with no AQL. `lot_size` is 0 if it is not known. Prints the cause and returns false
 * if the figures do not make a plan for that lot. */
bool typed_plan_read(const TypedPlan *typed, uint32_t lot_size, ClassPlan *plan);

#endif
