/* Exact numbers from and to text. */
#ifndef GEN_WEIGHTS_NUMBERS_H
#define GEN_WEIGHTS_NUMBERS_H

#include <stdbool.h>

#include "text.h"
#include "weights/weights.h"

/* Reads 3, -7/2, 0.125 or 1e-3. Returns NULL, or what is wrong, worded to follow the number. */
const char *parse_rational(const char *number, mpq_t value);

bool is_integer(const mpq_t value);

void add_fraction(text *out, const mpq_t value);

/* The correctly rounded value, in no more digits than it takes to read it back. */
void add_decimal(text *out, const mpq_t value, real_type type);
void add_hex(text *out, const mpq_t value, real_type type);

/* The decimal as a C constant of that type. */
void add_literal(text *out, const mpq_t value, real_type type);

#endif
