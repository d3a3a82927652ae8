/* Reading the values of options, strictly: nothing is skipped, truncated or wrapped around. */
#ifndef CLI_VALUES_H
#define CLI_VALUES_H

#include "io/ends.h"

#include <stdbool.h>

enum {
    MAX_LIST = 32
};

typedef struct {
    int dim;
    size_t cells[3]; /* 1 for unused axes */
} shape;

bool same_shape(const shape *first, const shape *second);

typedef struct {
    bool given;
    const char *text;  /* NULL if there is neither a value nor a default */
    double number;     /* also the index of a choice, and 1 for a flag that is set */
    double lengths[3]; /* a single one stands for all three */
    double second;     /* of two numbers */
    stg_ends ends;
    int count; /* of the following; a list of orders is one of 1D shapes */
    shape list[MAX_LIST];
    int times; /* that it was given; most options use only the last of these texts */
    const char *texts[MAX_LIST];
} option_value;

/* Fills in a value from its text. The message says what was expected. */
typedef stg_status value_reader(option_value *value, stg_error *error);

value_reader read_positive; /* a finite number above 0 */
value_reader read_end_time; /* a finite number from 0, or "shock", which gives NaN */
value_reader read_whole;    /* an integer from 0 */
value_reader read_count;    /* an integer from 1 */
value_reader read_shape, read_shapes;
value_reader read_lengths; /* up to three positive numbers, as in 6x2.5 */
value_reader read_order, read_orders;
value_reader read_ends;
value_reader read_rotation; /* one finite number or two, as in 1e-4,2e-11 */
value_reader read_not_negative;

/* `choices` ends with NULL. */
stg_status read_choice(const char *const *choices, option_value *value, stg_error *error);

typedef struct {
    char text[96];
} phrase;

phrase choices_in_words(const char *const *choices); /* "a, b or c" */
phrase shape_in_words(const shape *cells);           /* "64x48" */

#endif
