#include "io/units.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    stg_unit unit;
    const char *spellings;
} entry;

static const entry LENGTHS[] = {
    {{"m", 1}, "m meter metre meters metres"},
    {{"km", 1e3}, "km k kilometer kilometre kilometers kilometres"}, /* k is MOM6's */
    {{"cm", 1e-2}, "cm centimeter centimetre centimeters centimetres"},
    {{"mm", 1e-3}, "mm millimeter millimetre millimeters millimetres"},
    {{"um", 1e-6}, "um micron microns micrometer micrometre micrometers micrometres"},
    {{"ft", 0.3048}, "ft foot feet"},
    {{"nmile", 1852}, "nmile nautical_mile nautical_miles"},
    {{"", 0}, NULL}};

static const entry TIMES[] = {{{"seconds", 1}, "s sec secs second seconds"},
                              {{"ms", 1e-3}, "ms msec millisecond milliseconds"},
                              {{"us", 1e-6}, "us microsecond microseconds"},
                              {{"ns", 1e-9}, "ns nanosecond nanoseconds"},
                              {{"minutes", 60}, "min mins minute minutes"},
                              {{"hours", 3600}, "h hr hrs hour hours"},
                              {{"days", 86400}, "d day days"},
                              {{"", 0}, NULL}};

static stg_unit look_up(const entry *table, const char *text)
{
    while (table->spellings && !stg_is_among(text, table->spellings))
        table++;
    return table->unit;
}

stg_unit stg_length_unit(const char *text)
{
    /* Case matters for these two: kelvin and megametre. */
    return look_up(LENGTHS, strcmp(text, "K") == 0 || strcmp(text, "Mm") == 0 ? "" : text);
}

stg_unit stg_time_unit(const char *text)
{
    return look_up(TIMES, text);
}

/* Moves *text past a run of letters, and past the characters of `then` that follow. */
static stg_text take_word(const char **text, const char *then)
{
    stg_text word = {""};
    for (size_t n = 0; (isalpha((unsigned char)**text) || **text == '_') && n < 40; ++*text)
        word.text[n++] = **text;
    *text += strspn(*text, then);
    return word;
}

bool stg_speed_unit(const char *text, stg_unit *length, stg_unit *time)
{
    if (stg_is_among(text, "knot knots kt kts"))
        text = "nmile/h";
    if (stg_is_among(text, "ms-1 ms^-1"))
        text = "m/s";
    *length = stg_length_unit(take_word(&text, " .*").text);
    const bool divided = *text == '/' || strncmp(text, "per ", 4) == 0;
    text += divided ? strspn(text, *text == '/' ? "/" : "per") : 0;
    text += strspn(text, " ");
    *time = stg_time_unit(take_word(&text, "^*").text);
    if (length->size > 0 && time->size > 0 &&
        (divided ? !*text : stg_is_among(text, "-1 {-1} (-1) \u207b\u00b9")))
        return true;
    *length = *time = (stg_unit){0};
    return false;
}

bool stg_is_unitless(const char *text)
{
    return !*text || stg_is_among(text, "1 - none unitless dimensionless nondimensional "
                                        "non-dimensional nondim unknown n/a");
}

double stg_unit_factor(stg_unit from, stg_unit to)
{
    return from.size > 0 && to.size > 0 ? from.size / to.size : 1;
}

/* ---- Dates ---- */

typedef struct {
    long year, month, day;
    double seconds;
} date;

static bool is_mixed(const char *calendar)
{
    return !*calendar || stg_is_among(calendar, "standard gregorian");
}

static bool is_leap(long year, const char *calendar)
{
    if (stg_is_among(calendar, "noleap no_leap 365_day all_leap 366_day"))
        return stg_is_among(calendar, "all_leap 366_day");
    const bool julian = stg_is_among(calendar, "julian") || (is_mixed(calendar) && year <= 1582);
    return year % 4 == 0 && (julian || year % 100 != 0 || year % 400 == 0);
}

static void add_day(date *d, const char *calendar)
{
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const long last = stg_is_among(calendar, "360_day thirty_day_months")
                          ? 30
                          : days[d->month - 1] + (d->month == 2 && is_leap(d->year, calendar));
    d->day += d->year == 1582 && d->month == 10 && d->day == 4 && is_mixed(calendar) ? 11 : 1;
    if (d->day > last)
        *d = (date){d->year + d->month / 12, d->month % 12 + 1, 1, d->seconds};
}

/* Returns what follows, which is a time zone or nothing; NULL if there is no date. */
static const char *read_date(const char *text, date *d)
{
    char *end;
    d->year = strtol(text, &end, 10);
    d->month = *end == '-' ? strtol(end + 1, &end, 10) : 0;
    d->day = *end == '-' ? strtol(end + 1, &end, 10) : 0;
    d->seconds = 0;
    for (int part = 3600; part >= 1 && *end && strchr(part == 3600 ? " T" : ":", *end) &&
                          isdigit((unsigned char)end[1]);
         part /= 60)
        d->seconds += part * strtod(end + 1, &end);
    const bool valid = d->year >= 0 && d->year < 1000000 && d->month >= 1 && d->month <= 12 &&
                       d->day >= 1 && d->day <= 31;
    return valid ? end : NULL;
}

stg_text stg_date_of(double value, const char *units, const char *calendar)
{
    stg_text text = {""};
    date d;
    const stg_unit unit = stg_time_unit(take_word(&units, " ").text);
    const bool since = stg_is_among(take_word(&units, " ").text, "since");
    const char *zone = since && unit.size > 0 ? read_date(units, &d) : NULL;
    const double seconds = zone ? round(1e6 * (d.seconds + value * unit.size)) / 1e6 : NAN;
    if (!(seconds >= 0 && seconds < 3e11))
        return text;
    const long whole = (long)seconds;
    for (long n = 0; n < whole / 86400; n++)
        add_day(&d, calendar);
    char fraction[16] = "0";
    if (seconds > (double)whole)
        snprintf(fraction, sizeof fraction, "%.6f", fmin(seconds - (double)whole, 0.999999));
    snprintf(text.text, sizeof text.text, "%04d-%02d-%02d %02d:%02d:%02d%.7s%.10s", (int)d.year,
             (int)d.month, (int)d.day, (int)(whole / 3600 % 24), (int)(whole / 60 % 60),
             (int)(whole % 60), fraction + 1, zone);
    return text;
}
