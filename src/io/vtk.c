#include "io/vtk.h"

#include "io/nodes.h"
#include "io/text.h"
#include "lib/status.h"

/* Both forms hold the same big-endian arrays, between different words. */
typedef struct {
    const char *name;
    int components;       /* 1, or 3 whatever the dimension */
    const double *values; /* NULL for the points */
    size_t tuples;
} array;

typedef struct {
    stg_draft draft;
    const stg_record *record;
    size_t last[3]; /* node along each axis */
    int arrays;
    array array[7]; /* the points first */
} writer;

static stg_status begin(writer *w, stg_destination to, const stg_record *record, stg_error *error)
{
    *w = (writer){.record = record};
    size_t points = 1, cells = 1;
    for (int a = 0; a < stg_grid_dim(record->grid); a++) {
        w->last[a] = stg_grid_cells(record->grid, a);
        points *= w->last[a] + 1;
        cells *= w->last[a];
    }
    w->array[w->arrays++] = (array){"points", 3, NULL, points};
    if (record->density) {
        w->array[w->arrays++] = (array){"density", 1, record->density, cells};
        w->array[w->arrays++] = (array){"velocity", 3, record->velocity, cells};
    }
    if (record->tracer)
        w->array[w->arrays++] = (array){"tracer", 1, record->tracer, cells};
    if (record->surface) {
        w->array[w->arrays++] = (array){"depth", 1, record->density, cells};
        w->array[w->arrays++] = (array){"surface", 1, record->surface, cells};
        w->array[w->arrays++] = (array){"bottom", 1, record->bottom, cells};
    }
    return stg_draft_open(&w->draft, to, error);
}

static stg_status write_vectors(void *context, const stg_piece *piece, stg_error *error)
{
    enum {
        BATCH = 256
    };
    (void)error;
    writer *w = context;
    const size_t dim = (size_t)stg_grid_dim(w->record->grid);
    double vectors[3 * BATCH] = {0};
    for (size_t first = 0; first < piece->size; first += BATCH) {
        const size_t count = piece->size - first < BATCH ? piece->size - first : BATCH;
        for (size_t c = 0; c < dim; c++)
            for (size_t n = 0; n < count; n++)
                vectors[3 * n + c] = piece->values[c * piece->size + first + n];
        stg_draft_reals(&w->draft, vectors, 3 * count);
    }
    return STG_OK;
}

static stg_status write_array(writer *w, const array *a, stg_error *error)
{
    const stg_grid *grid = w->record->grid;
    const int dim = stg_grid_dim(grid);
    if (!a->values)
        return stg_nodes_collect(grid, 0, dim, NULL, write_vectors, w, error);
    if (a->components == 1)
        return stg_draft_fields(&w->draft, grid, STG_CENTRES, a->values, 1, error);
    const double *fields[3];
    for (int c = 0; c < dim; c++)
        fields[c] = a->values + (size_t)c * stg_grid_size(grid);
    return stg_pieces_collect(grid, STG_SITES(STG_CENTRES), dim, fields, write_vectors, w, error);
}

/* ---- XML ---- */

static size_t bytes_of(const array *a)
{
    return a->tuples * (size_t)a->components * sizeof(double);
}

static void print_xml_arrays(writer *w)
{
    size_t offset = 0;
    for (int n = 0; n < w->arrays; n++) {
        const array *a = &w->array[n];
        stg_draft_print(
            &w->draft,
            "%s        <DataArray type=\"Float64\" Name=\"%s\" NumberOfComponents=\"%d\" "
            "format=\"appended\" offset=\"%zu\"/>\n%s",
            n == 0   ? "      <Points>\n"
            : n == 1 ? "      <CellData Scalars=\"density\" Vectors=\"velocity\">\n"
                     : "",
            a->name, a->components, offset, n == 0 ? "      </Points>\n" : "");
        offset += sizeof(uint64_t) + bytes_of(a);
    }
    if (w->arrays > 1)
        stg_draft_print(&w->draft, "      </CellData>\n");
}

static void print_xml_header(writer *w, const char *mark)
{
    char extent[80];
    snprintf(extent, sizeof extent, "0 %zu 0 %zu 0 %zu", w->last[0], w->last[1], w->last[2]);
    stg_draft_print(&w->draft,
                    "<?xml version=\"1.0\"?>\n<!-- %s -->\n"
                    "<VTKFile type=\"StructuredGrid\" version=\"1.0\" byte_order=\"BigEndian\" "
                    "header_type=\"UInt64\">\n  <StructuredGrid WholeExtent=\"%s\">\n",
                    mark, extent);
    if (w->record->density) /* ParaView takes the times of a series from this name */
        stg_draft_print(&w->draft,
                        "    <FieldData>\n      <DataArray type=\"Float64\" Name=\"TimeValue\" "
                        "NumberOfTuples=\"1\" format=\"ascii\">%s</DataArray>\n    </FieldData>\n",
                        stg_number_text(w->record->time).text);
    stg_draft_print(&w->draft, "    <Piece Extent=\"%s\">\n", extent);
    print_xml_arrays(w);
    stg_draft_print(&w->draft,
                    "    </Piece>\n  </StructuredGrid>\n  <AppendedData encoding=\"raw\">\n_");
}

stg_status stg_vtk_write_xml(stg_destination to, const char *mark, const stg_record *record,
                             stg_error *error)
{
    writer w;
    STG_TRY(begin(&w, to, record, error));
    print_xml_header(&w, mark);
    stg_status status = STG_OK;
    for (int n = 0; n < w.arrays && status == STG_OK; n++) {
        stg_draft_integer(&w.draft, bytes_of(&w.array[n]));
        status = write_array(&w, &w.array[n], error);
    }
    stg_draft_print(&w.draft, "\n  </AppendedData>\n</VTKFile>\n");
    return stg_draft_close(&w.draft, status, error);
}

/* ---- Legacy ---- */

/* Readers skip all scalars but the first unless told otherwise, so the others make up a field. */
static void print_legacy_heading(writer *w, int n)
{
    const array *a = &w->array[n];
    if (n == 3)
        stg_draft_print(&w->draft, "FIELD FieldData %d\n", w->arrays - n);
    if (n == 0)
        stg_draft_print(&w->draft, "POINTS %zu double\n", a->tuples);
    else if (n == 1)
        stg_draft_print(&w->draft, "CELL_DATA %zu\nSCALARS %s double 1\nLOOKUP_TABLE default\n",
                        a->tuples, a->name);
    else if (a->components == 3)
        stg_draft_print(&w->draft, "VECTORS %s double\n", a->name);
    else
        stg_draft_print(&w->draft, "%s 1 %zu double\n", a->name, a->tuples);
}

stg_status stg_vtk_write_legacy(stg_destination to, const char *mark, const stg_record *record,
                                stg_error *error)
{
    writer w;
    STG_TRY(begin(&w, to, record, error));
    stg_draft_print(&w.draft, "# vtk DataFile Version 3.0\n%s\nBINARY\nDATASET STRUCTURED_GRID\n",
                    mark);
    if (record->density) {
        stg_draft_print(&w.draft, "FIELD FieldData 1\nTimeValue 1 1 double\n");
        stg_draft_reals(&w.draft, &record->time, 1);
        stg_draft_print(&w.draft, "\n");
    }
    stg_draft_print(&w.draft, "DIMENSIONS %zu %zu %zu\n", w.last[0] + 1, w.last[1] + 1,
                    w.last[2] + 1);
    stg_status status = STG_OK;
    for (int n = 0; n < w.arrays && status == STG_OK; n++) {
        print_legacy_heading(&w, n);
        status = write_array(&w, &w.array[n], error);
        stg_draft_print(&w.draft, "\n");
    }
    return stg_draft_close(&w.draft, status, error);
}
