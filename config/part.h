/* A module's part file: all that the station knows of it. See docs/parts.md. */
#ifndef CONFIG_PART_H
#define CONFIG_PART_H

#include "config/figures.h"
#include "config/ini.h"
#include "fixture-fw/protocol/messages.h"

typedef enum {
    MEASURE_IDD,
    MEASURE_ICC,
    MEASURE_IBAT,
    MEASURE_IDD_SLEEP,
    MEASURE_ICC_SLEEP,
    MEASURE_IBAT_SLEEP,
    MEASURE_VCC_PUMP,
    MEASURE_POWER,
    MEASURE_LUMINANCE,
    MEASURE_CIE_X,
    MEASURE_CIE_Y,
    MEASURES
} Measure;

/* In the order of test: external VCC comes last, lest its charge be read as the pump's. */
typedef enum {
    MODE_PUMP,
    MODE_EXTERNAL,
    MODES
} SupplyMode;

/* Each ends in NULL. */
extern const char *const measure_names[MEASURES + 1];
extern const char *const measure_units[MEASURES + 1];
extern const char *const mode_names[MODES + 1];
extern const char *const bus_names[WIRE_BUSES + 1];

/* The place of `name` in `names`, or -1. */
int name_index(const char *const *names, const char *name);

typedef struct {
    bool present;
    Figures supply;               /* VBAT on the pump, else VCC */
    uint8_t init[SETUP_MAX_INIT]; /* as in Setup */
    uint8_t init_length;
    bool measured[MEASURES];
    Figures limits[MEASURES];
} PartMode;

#define PART_TEXT 64

typedef struct {
    char name[PART_TEXT], version[PART_TEXT], maker[PART_TEXT];
    int32_t controller; /* WireController */
    uint32_t buses;     /* a bit for each WireBus */
    int32_t default_bus;
    int32_t i2c_address;
    int32_t width, height, first_column;
    double pitch_x_m, pitch_y_m;
    Figures vdd;
    double sleep_vdd_v; /* 0, or sleep is measured at this VDD with the panel supply off */
    int32_t vbat_with_vdd;
    double reset_after_s, reset_s, command_after_s, panel_wait_s, light_wait_s, off_wait_s;
    PartMode modes[MODES];
    double no_display_share; /* of the typical panel load, below which the module is dark */
    int32_t standard;        /* 0 MIL-STD-105E, 1 ISO 2859-1 */
    double major_aql, minor_aql;
    Figures room_celsius, room_humidity;
} Part;

/* Reads and checks one file. */
bool part_load(const char *path, Part *part, GError **error);

/* Every part of $OLEDQC_PARTS, or of config/parts above the program, sorted by name. One wrong
 * file is an error for all. */
GArray *parts_load_all(GError **error);
bool part_find(const char *name, Part *part, GError **error);

#endif
