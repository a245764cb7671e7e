/* The sampling plans of MIL-STD-105E and ISO 2859-1. Pure functions. */
#ifndef STATION_SAMPLING_PLAN_H
#define STATION_SAMPLING_PLAN_H

#include "db/model/lot.h"

/* Level and AQL are places in the lists of config/src/names.h. */
char code_letter(uint32_t lot_size, int level);
/* The single plan. Its n is not capped at the lot size. */
ClassPlan plan_for(Standard standard, Severity severity, char letter, int aql);
/* 105E's double plan that matches one of its single plans, or that plan where there is none. */
ClassPlan plan_doubled(ClassPlan single);

#endif
