/* Any bytes are a grid, or are refused with a message; and no grid is larger than its file. */
#include "fuzz/scratch.h"
#include "io/grid_file.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    stg_grid_file file;
    stg_grid *grid = NULL;
    stg_error error = {""};
    stg_status status = stg_grid_file_open(&file, scratch_file(data, size, data, 0), NULL, &error);
    if (status == STG_OK)
        status = stg_grid_create(file.dim, file.cells, stg_built_order(0), &grid, &error);
    if (status == STG_OK && stg_grid_size(grid) > size)
        abort();
    if (status == STG_OK)
        status = stg_grid_file_read(&file, grid, &error);
    if (status != STG_OK && !error.message[0])
        abort();
    stg_grid_file_close(&file);
    stg_grid_free(grid);
    return 0;
}
