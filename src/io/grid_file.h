/* Grids from Plot3D and NetCDF files, which are told apart by their content. */
#ifndef STG_IO_GRID_FILE_H
#define STG_IO_GRID_FILE_H

#include "io/flow_request.h"
#include "io/source.h"

typedef struct {
    const char *path;
    int dim;
    size_t cells[3];
    stg_source source;
    stg_grid_facts facts; /* once it has been read */
} stg_grid_file;

/* Finds the dimension and the cells. `fields` is the request for the run's initial fields, or NULL.
 * Close the file whether or not this succeeds. */
stg_status stg_grid_file_open(stg_grid_file *file, const char *path, const stg_flow_request *fields,
                              stg_error *error);

/* Only one of the next two can follow an opening. The first takes no memory for the nodes. The
 * second sets those of a grid with the file's cells, whose periodic axes must repeat. */
stg_status stg_grid_file_find_ends(stg_grid_file *file, stg_end_signs *signs, stg_error *error);
stg_status stg_grid_file_read(stg_grid_file *file, stg_grid *grid, stg_error *error);

void stg_grid_file_close(stg_grid_file *file);

#endif
