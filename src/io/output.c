#include "io/output.h"

#include "io/gnuplot.h"
#include "io/netcdf_files.h"
#include "io/picture.h"
#include "io/plot3d.h"
#include "io/text.h"
#include "io/vtk.h"
#include "lib/status.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

typedef stg_status writer(stg_destination to, const char *mark, const stg_record *record,
                          stg_error *error);

static stg_status write_plot3d(stg_destination to, const char *mark, const stg_record *record,
                               stg_error *error)
{
    (void)mark;
    return stg_plot3d_write(to, record->grid, error);
}

static writer *writer_of(const char *path)
{
    static const struct {
        const char *extension;
        writer *write;
    } formats[] = {
        {".nc", stg_netcdf_create},  {".vts", stg_vtk_write_xml}, {".vtk", stg_vtk_write_legacy},
        {".png", stg_picture_write}, {".xyz", write_plot3d},      {".p3d", write_plot3d},
        {".x", write_plot3d}};
    for (size_t n = 0; n < sizeof formats / sizeof *formats; n++)
        if (stg_has_extension(path, formats[n].extension))
            return formats[n].write;
    return NULL;
}

stg_status stg_output_check_format(const char *path, stg_error *error)
{
    writer *const write = writer_of(path);
    stg_status status = STG_OK;
    if (!write || write == write_plot3d)
        status = STG_FAIL(error, STG_INVALID,
                          "the name must end in .nc, .vts, .vtk or .png, or for gauges .csv");
    else if (write == stg_netcdf_create)
        status = stg_netcdf_available(error);
    else if (write == stg_picture_write)
        status = stg_gnuplot_check(path, error);
    return stg_about_file(path, status, error);
}

bool stg_output_is_cumulative(const stg_output *output)
{
    return writer_of(output->to.path) == stg_netcdf_create;
}

/* Where a record goes. */
typedef struct {
    char path[PATH_MAX + 32], mark[128];
    bool ours; /* the file is there, with that mark */
} target;

static stg_destination aim(const stg_output *output, size_t index, double time, target *t)
{
    const char *path = output->to.path, *extension = strrchr(path, '.');
    const bool cumulative = stg_output_is_cumulative(output);
    if (output->numbered && !cumulative && extension)
        snprintf(t->path, sizeof t->path, "%.*s_%04zu%s", (int)(extension - path), path, index,
                 extension);
    else
        snprintf(t->path, sizeof t->path, "%s", path);
    if (cumulative)
        snprintf(t->mark, sizeof t->mark, "Stagger run %08" PRIx32, output->run);
    else
        snprintf(t->mark, sizeof t->mark, "Stagger run %08" PRIx32 " (t = %s)", output->run,
                 stg_number_text(time).text);
    t->ours = output->continued &&
              stg_pieces_any(stg_pieces_leader() && stg_file_is_marked(t->path, t->mark));
    return (stg_destination){t->path, output->to.overwrite};
}

stg_status stg_output_check(const stg_output *output, size_t index, double time, bool thorough,
                            stg_error *error)
{
    target t;
    stg_destination to = aim(output, index, time, &t);
    if (!thorough && (t.ours || !stg_pieces_any(stg_pieces_leader() && access(t.path, F_OK) == 0)))
        return STG_OK;
    to.overwrite |= t.ours;
    return stg_about_file(t.path, stg_destination_check(to, error), error);
}

stg_status stg_output_write(stg_output *output, size_t index, const stg_record *record,
                            stg_error *error)
{
    target t;
    const stg_destination to = aim(output, index, record->time, &t);
    stg_status status = STG_OK;
    if (!t.ours)
        status = writer_of(output->to.path)(to, t.mark, record, error);
    else if (stg_output_is_cumulative(output))
        status = stg_netcdf_append(t.path, record, error);
    output->continued |= stg_output_is_cumulative(output);
    return stg_about_file(t.path, status, error);
}

stg_status stg_output_check_grid(stg_destination to, const stg_grid *grid, stg_error *error)
{
    writer *const write = writer_of(to.path);
    stg_status status = write == stg_netcdf_create ? stg_netcdf_available(error) : STG_OK;
    if (!write || write == stg_picture_write)
        status = STG_FAIL(error, STG_INVALID,
                          "the name must end in .nc, .vts or .vtk, or for Plot3D .xyz, .p3d or .x");
    if (write == write_plot3d && stg_grid_dim(grid) == 1)
        status = STG_FAIL(error, STG_INVALID, "Plot3D is for 2D and 3D grids; use .nc");
    if (status == STG_OK)
        status = stg_destination_check(to, error);
    return stg_about_file(to.path, status, error);
}

stg_status stg_output_grid(stg_destination to, const stg_grid *grid, const stg_units *units,
                           stg_error *error)
{
    STG_TRY(stg_output_check_grid(to, grid, error));
    const stg_record record = {.grid = grid, .units = units};
    return stg_about_file(to.path, writer_of(to.path)(to, "Stagger grid", &record, error), error);
}
