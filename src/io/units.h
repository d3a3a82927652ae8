/* Units of length, time and speed as files spell them, and the units of a run. */
#ifndef STG_IO_UNITS_H
#define STG_IO_UNITS_H

#include "io/text.h"

typedef struct {
    char symbol[8];
    double size; /* in metres or seconds; 0 if the text is no such unit */
} stg_unit;

stg_unit stg_length_unit(const char *text);
stg_unit stg_time_unit(const char *text);

/* False, with both sizes 0, unless the text is a length over a time. */
bool stg_speed_unit(const char *text, stg_unit *length, stg_unit *time);

/* Whether the text says that there is no unit. */
bool stg_is_unitless(const char *text);

/* What turns a number in one unit into the other; 1 if either is unknown. */
double stg_unit_factor(stg_unit from, stg_unit to);

/* Stagger has no units of its own, but passes on those of its input. */
typedef enum {
    STG_UNITS_LENGTH,
    STG_UNITS_TIME,
    STG_UNITS_VELOCITY,
    STG_UNITS_DENSITY,
    STG_UNITS_TRACER,
    STG_UNITS_EPOCH, /* the date at t = 0 */
    STG_UNITS_CALENDAR,
    STG_UNITS
} stg_units_item;

typedef struct {
    stg_text of[STG_UNITS]; /* empty if unknown */
} stg_units;

/* A unit, as the powers in a product of those of the run. */
typedef struct {
    int density, tracer, length, velocity;
} stg_powers;

/* The date that `value` stands for under units such as "days since 2001-01-01", in a calendar of
 * the CF conventions. Empty if that cannot be told. */
stg_text stg_date_of(double value, const char *units, const char *calendar);

#endif
