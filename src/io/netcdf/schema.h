/* The names, dimensions and attributes in the NetCDF files that we write (docs/files.md). */
#ifndef STG_IO_NETCDF_SCHEMA_H
#define STG_IO_NETCDF_SCHEMA_H

#include "io/record.h"
#include "io/text.h"

enum {
    STG_SCHEMA_FIELDS = 7
};

typedef struct {
    const char *name, *description;
    const double *values;
    stg_powers powers;
} stg_named_field;

/* Lists a record's fields, and returns their number. */
int stg_schema_fields(const stg_record *record, stg_named_field fields[STG_SCHEMA_FIELDS]);

stg_text stg_schema_coordinate(stg_location where, int component);

stg_text stg_schema_gauge(const char *quantity);

/* Whether the file has coordinates there. Only that of a grid alone has the faces. */
bool stg_schema_has_location(const stg_record *record, stg_location where);

/* Leader only. Takes a new file out of define mode. */
stg_status stg_schema_define(int file, const char *mark, const stg_record *record,
                             stg_error *error);

#endif
