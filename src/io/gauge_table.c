#include "io/gauge_table.h"

#include "io/input.h"
#include "lib/status.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    ROW_BYTES = 400
};

#define CANNOT_WRITE(error) STG_FAIL(error, STG_IO_FAILED, "cannot write: %s", strerror(errno))

static stg_text row_ending(const stg_gauge_table *table)
{
    stg_text ending;
    snprintf(ending.text, sizeof ending.text, ",%" PRIu32 "\n", table->run);
    return ending;
}

static bool is_ours(const stg_gauge_table *table)
{
    return table->continued &&
           stg_pieces_any(stg_pieces_leader() &&
                          stg_file_is_marked(table->to.path, row_ending(table).text));
}

stg_status stg_gauge_table_check(const stg_gauge_table *table, stg_error *error)
{
    const stg_destination to = {table->to.path, table->to.overwrite || is_ours(table)};
    return stg_about_file(to.path, stg_destination_check(to, error), error);
}

static void format_row(const stg_gauge_table *table, const stg_gauges *gauges, int n,
                       char row[ROW_BYTES])
{
    snprintf(row, ROW_BYTES, "%s,%d", stg_number_text(gauges->time).text, n);
    for (int c = 0; c < gauges->dim; c++)
        stg_append(row, ROW_BYTES, ",%s", stg_number_text(gauges->position[n][c]).text);
    for (int q = 0; q < gauges->quantities; q++)
        stg_append(row, ROW_BYTES, ",%s", stg_number_text(gauges->series[q].value[n]).text);
    stg_append(row, ROW_BYTES, "%s", row_ending(table).text);
}

static stg_status create(const stg_gauge_table *table, const stg_gauges *gauges, stg_error *error)
{
    stg_draft draft;
    STG_TRY(stg_draft_open(&draft, table->to, error));
    stg_draft_print(&draft, "time,gauge%.*s", 2 * gauges->dim, ",x,y,z");
    for (int q = 0; q < gauges->quantities; q++)
        stg_draft_print(&draft, ",%s", gauges->series[q].name);
    stg_draft_print(&draft, ",run\n");
    for (int n = 0; n < gauges->count; n++) {
        char row[ROW_BYTES];
        format_row(table, gauges, n, row);
        stg_draft_bytes(&draft, row, strlen(row));
    }
    return stg_draft_close(&draft, STG_OK, error);
}

/* A run that was killed may have left the rows of its last time unfinished. */
static stg_status open_at_end(stg_gauge_table *table, int gauges, stg_error *error)
{
    table->file = fopen(table->to.path, "r+e");
    if (!table->file)
        return CANNOT_WRITE(error);
    STG_TRY(stg_lock_file(fileno(table->file), error));
    off_t end = 0;
    table->last_time = -INFINITY;
    for (char row[ROW_BYTES], *rest; fgets(row, sizeof row, table->file) && strchr(row, '\n');) {
        const double time = strtod(row, &rest);
        if (rest > row && (*rest != ',' || strtol(rest + 1, NULL, 10) != gauges - 1))
            continue;
        end = ftello(table->file);
        table->last_time = rest > row ? time : table->last_time;
    }
    if (ferror(table->file) || fseeko(table->file, end, SEEK_SET) != 0 ||
        ftruncate(fileno(table->file), end) != 0)
        return CANNOT_WRITE(error);
    return STG_OK;
}

static stg_status append(stg_gauge_table *table, const stg_gauges *gauges, stg_error *error)
{
    if (gauges->time <= table->last_time)
        return STG_OK;
    for (int n = 0; n < gauges->count; n++) {
        char row[ROW_BYTES];
        format_row(table, gauges, n, row);
        fputs(row, table->file);
    }
    table->last_time = gauges->time;
    return fflush(table->file) == 0 && !ferror(table->file) ? STG_OK : CANNOT_WRITE(error);
}

static stg_status add(stg_gauge_table *table, const stg_gauges *gauges, stg_error *error)
{
    if (!table->open) {
        if (!is_ours(table))
            STG_TRY(create(table, gauges, error));
        STG_TRY(STG_ON_LEADER(open_at_end(table, gauges->count, error), error));
        table->open = true;
    }
    return STG_ON_LEADER(append(table, gauges, error), error);
}

stg_status stg_gauge_table_add(stg_gauge_table *table, const stg_gauges *gauges, stg_error *error)
{
    return stg_about_file(table->to.path, add(table, gauges, error), error);
}

stg_status stg_gauge_table_sync(const stg_gauge_table *table, stg_error *error)
{
    const stg_status status =
        table->file && fsync(fileno(table->file)) != 0 ? CANNOT_WRITE(error) : STG_OK;
    return stg_about_file(table->to.path, stg_pieces_agree(status, error), error);
}

void stg_gauge_table_close(stg_gauge_table *table)
{
    if (table->file)
        fclose(table->file);
    table->file = NULL;
    table->open = false;
}
