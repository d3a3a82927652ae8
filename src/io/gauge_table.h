/* The readings of gauges as CSV: a row for each gauge at each time. The last column holds the run's
 * mark, by which a restart knows its own table. */
#ifndef STG_IO_GAUGE_TABLE_H
#define STG_IO_GAUGE_TABLE_H

#include "io/draft.h"
#include "io/gauges.h"

/* Zero all but the first three members. */
typedef struct {
    stg_destination to;
    bool continued; /* the run may have written here before */
    uint32_t run;
    bool open;
    FILE *file;       /* on the leader */
    double last_time; /* in it */
} stg_gauge_table;

stg_status stg_gauge_table_check(const stg_gauge_table *table, stg_error *error);

/* Adds the latest readings, unless the table reaches their time already. */
stg_status stg_gauge_table_add(stg_gauge_table *table, const stg_gauges *gauges, stg_error *error);

/* Waits until all rows are on the disk. */
stg_status stg_gauge_table_sync(const stg_gauge_table *table, stg_error *error);

void stg_gauge_table_close(stg_gauge_table *table);

#endif
