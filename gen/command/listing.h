/* Lists and tables of exact numbers, in the formats of `stagger-gen weights`. */
#ifndef GEN_COMMAND_LISTING_H
#define GEN_COMMAND_LISTING_H

#include "text.h"
#include "weights/weights.h"

typedef enum {
    AS_TABLE,
    AS_FRACTION,
    AS_DECIMAL,
    AS_HEX,
    AS_JSON,
    AS_C,
    AS_FORTRAN,
    FORMATS
} listing_format;

extern const char *const format_names[FORMATS];
extern const char *const real_type_names[TYPE_LONG_DOUBLE + 1];

typedef struct {
    const char *name;
    int rows; /* 0 for a plain list */
    int columns;
    mpq_t *values;
} listing;

/* A fraction, a hex or else a decimal number. One that overflows its type ends the program. */
void add_number(text *out, const mpq_t value, listing_format form, real_type type);

/* A line for each row, or for each entry of a plain list. */
void add_lines(text *out, listing list, listing_format form, real_type type);

/* "name": [...], with fractions and hex as strings, and null for a number that overflows. */
void add_json_member(text *out, listing list, listing_format form, real_type type);

/* The declaration of a constant array. In Fortran, a row is a run of the first index. */
void add_c_array(text *out, listing list, real_type type);
void add_fortran_array(text *out, listing list, real_type type);

#endif
