/* A small table of text, as programs, people and spreadsheets write it. Leader only. */
#ifndef STG_IO_CSV_H
#define STG_IO_CSV_H

#include "io/text.h"

enum {
    STG_CSV_COLUMNS = 16
};

typedef struct {
    char *text, *next;
    size_t line;                       /* the number of the current row's, from 1 */
    char separator;                    /* a space stands for any run of blanks */
    char point;                        /* the decimal mark, once a number has shown it */
    int cells;                         /* in the current row, up to the last that is not empty */
    const char *cell[STG_CSV_COLUMNS]; /* without quotes and blanks; "" beyond those */
} stg_csv;

/* Close it whether or not this succeeds. */
stg_status stg_csv_open(stg_csv *csv, const char *path, stg_error *error);
void stg_csv_close(stg_csv *csv);

/* Moves to the next row that is neither empty nor a comment. At the end, there are no cells. */
stg_status stg_csv_next(stg_csv *csv, stg_error *error);

/* Whether the text starts as a number does. */
bool stg_csv_is_numeric(const char *text);

stg_status stg_csv_number(stg_csv *csv, int column, double *value, stg_error *error);

#endif
