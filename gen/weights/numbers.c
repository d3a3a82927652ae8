#include "weights/numbers.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_EXPONENT = 999
};

static const char *const not_a_number = "is not an integer, fraction or decimal";

/* Appends the digits at the cursor to `number`, and returns how many there were. */
static long read_digits(const char **cursor, mpz_t number)
{
    long count = 0;
    for (; **cursor >= '0' && **cursor <= '9'; ++*cursor, count++) {
        mpz_mul_ui(number, number, 10);
        mpz_add_ui(number, number, (unsigned long)(**cursor - '0'));
    }
    return count;
}

static bool accept(const char **cursor, char expected)
{
    bool found = **cursor == expected;
    *cursor += found;
    return found;
}

static int read_sign(const char **cursor)
{
    return !accept(cursor, '+') && accept(cursor, '-') ? -1 : 1;
}

static const char *read_denominator(const char **cursor, mpq_t value)
{
    mpz_set_ui(mpq_denref(value), 0);
    if (!read_digits(cursor, mpq_denref(value)))
        return not_a_number;
    return mpz_sgn(mpq_denref(value)) ? NULL : "has a zero denominator";
}

/* Reads what may follow the whole digits of a decimal. */
static const char *read_decimals(const char **cursor, long whole_digits, mpq_t value)
{
    mpz_ptr numerator = mpq_numref(value), scale = mpq_denref(value);
    long decimals = accept(cursor, '.') ? read_digits(cursor, numerator) : 0, power = -decimals;
    if (whole_digits + decimals == 0)
        return not_a_number;
    if (accept(cursor, 'e') || accept(cursor, 'E')) {
        int sign = read_sign(cursor);
        mpz_set_ui(scale, 0);
        if (!read_digits(cursor, scale))
            return not_a_number;
        if (mpz_cmp_ui(scale, MAX_EXPONENT) > 0)
            return "has an exponent of more than three digits";
        power += sign * mpz_get_si(scale);
    }
    mpz_ui_pow_ui(scale, 10, (unsigned long)labs(power));
    if (power > 0) {
        mpz_mul(numerator, numerator, scale);
        mpz_set_ui(scale, 1);
    }
    return NULL;
}

const char *parse_rational(const char *number, mpq_t value)
{
    const char *cursor = number + strspn(number, " ");
    int sign = read_sign(&cursor);
    mpq_set_ui(value, 0, 1);
    long digits = read_digits(&cursor, mpq_numref(value));
    const char *fault = digits && accept(&cursor, '/') ? read_denominator(&cursor, value)
                                                       : read_decimals(&cursor, digits, value);
    if (fault || cursor[strspn(cursor, " ")])
        return fault ? fault : not_a_number;
    mpz_mul_si(mpq_numref(value), mpq_numref(value), sign);
    mpq_canonicalize(value);
    return NULL;
}

bool is_integer(const mpq_t value)
{
    return mpz_cmp_ui(mpq_denref(value), 1) == 0;
}

void add_fraction(text *out, const mpq_t value)
{
    char *digits = mpq_get_str(NULL, 10, value);
    text_add(out, "%s", digits);
    free(digits);
}

static long double read_back(const char *digits, real_type type)
{
    if (type == TYPE_FLOAT)
        return strtof(digits, NULL);
    return type == TYPE_DOUBLE ? strtod(digits, NULL) : strtold(digits, NULL);
}

void add_decimal(text *out, const mpq_t value, real_type type)
{
    long double rounded = round_to_type(value, type);
    char digits[64];
    /* %g drops trailing zeros, so lower precisions would only turn 100 into 1e+02. */
    for (int precision = FLT_DIG; precision <= DECIMAL_DIG; precision++) {
        snprintf(digits, sizeof digits, "%.*Lg", precision, rounded);
        if (read_back(digits, type) == rounded)
            break;
    }
    text_add(out, "%s", digits);
}

void add_hex(text *out, const mpq_t value, real_type type)
{
    long double rounded = round_to_type(value, type);
    if (type == TYPE_LONG_DOUBLE)
        text_add(out, "%La", rounded);
    else
        text_add(out, "%a", (double)rounded);
}

void add_literal(text *out, const mpq_t value, real_type type)
{
    static const char *const suffixes[] = {
        [TYPE_DOUBLE] = "", [TYPE_FLOAT] = "f", [TYPE_LONG_DOUBLE] = "L"};
    size_t start = out->length;
    add_decimal(out, value, type);
    bool looks_whole = !strpbrk(text_string(out) + start, ".e");
    text_add(out, "%s%s", looks_whole ? ".0" : "", suffixes[type]);
}
