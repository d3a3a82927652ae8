#include "io/plot3d.h"

#include "io/nodes.h"
#include "io/plot3d_binary.h"
#include "io/plot3d_text.h"
#include "io/text.h"
#include "lib/status.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    stg_input input;
    stg_plot3d_layout layout;
    bool text;
    stg_scanner scanner;
    stg_unpacker unpacker;
} reader;

static stg_status read_numbers(reader *r, bool integers, double *values, size_t count,
                               stg_error *error)
{
    return r->text ? stg_scanner_read(&r->scanner, values, count, error)
                   : stg_unpacker_read(&r->unpacker, integers, values, count, error);
}

static stg_status read_piece(void *context, int coordinate, const stg_piece *piece,
                             stg_error *error)
{
    (void)coordinate;
    return read_numbers(context, false, piece->values, piece->size, error);
}

/* 0 marks a hole. Other values mark boundaries and interfaces, which a periodic grid may have. */
static stg_status check_blanks(reader *r, stg_error *error)
{
    const size_t *nodes = r->layout.nodes;
    for (size_t n = 0; n < nodes[0] * nodes[1] * nodes[2]; n++) {
        double blank;
        STG_TRY(read_numbers(r, true, &blank, 1, error));
        if (blank != 0 && blank == floor(blank))
            continue;
        const size_t node[3] = {n % nodes[0], n / nodes[0] % nodes[1], n / nodes[0] / nodes[1]};
        return STG_FAIL(error, STG_BAD_GRID, "IBLANK is %g at node %s, but %s", blank,
                        stg_index_text(nodes[2] > 1 ? 3 : 2, node).text,
                        blank == 0 ? "a grid cannot have holes" : "must be an integer");
    }
    return STG_OK;
}

static stg_status finish(void *context, double largest, double *step, stg_error *error)
{
    reader *r = context;
    *step = r->text && largest > 0 ? pow(10, floor(log10(largest)) + 1 - r->scanner.digits) : 0;
    return r->layout.blanked ? check_blanks(r, error) : STG_OK;
}

static void close_reader(void *context)
{
    reader *r = context;
    stg_input_close(&r->input);
    free(r);
}

stg_status stg_plot3d_open(stg_source *source, stg_input *input, stg_error *error)
{
    reader *r = malloc(sizeof *r);
    if (!r) {
        stg_input_close(input);
        return STG_OUT_OF_MEMORY(error);
    }
    *r = (reader){.input = *input, .text = stg_is_text(input)};
    *source =
        (stg_source){.reader = r, .read = read_piece, .finish = finish, .close = close_reader};
    STG_TRY(r->text ? stg_scanner_open(&r->scanner, input, &r->layout, error)
                    : stg_unpacker_open(&r->unpacker, input, &r->layout, error));
    if (r->layout.blocks > 1)
        return STG_FAIL(error, STG_BAD_GRID, "the grid has %zu blocks, but must be a single block",
                        r->layout.blocks);
    source->shape.coordinates = r->layout.coordinates;
    source->shape.nodes[0] = source->shape.nodes[1] = source->shape.nodes[2] = 1;
    for (int a = 0, dim = 0; a < 3; a++) {
        if (r->layout.nodes[a] > 1) /* a plane may lie across any of the three index axes */
            source->shape.nodes[dim++] = r->layout.nodes[a];
        source->shape.component[a] = a;
        for (int c = 0; c < 3; c++)
            source->shape.axes[c][a] = a;
    }
    return STG_OK;
}

static stg_status print_piece(void *draft, const stg_piece *piece, stg_error *error)
{
    (void)error;
    for (size_t n = 0; n < piece->size; n++) {
        const size_t column = n % piece->width + 1;
        stg_draft_print(draft, "%.16e%c", piece->values[n],
                        column % 4 == 0 || column == piece->width ? '\n' : ' ');
    }
    return STG_OK;
}

stg_status stg_plot3d_write(stg_destination to, const stg_grid *grid, stg_error *error)
{
    const int dim = stg_grid_dim(grid);
    stg_draft draft;
    STG_TRY(stg_draft_open(&draft, to, error));
    stg_draft_print(&draft, "1\n");
    for (int a = 0; a < dim; a++)
        stg_draft_print(&draft, "%zu%c", stg_grid_cells(grid, a) + 1, a == dim - 1 ? '\n' : ' ');
    stg_status status = STG_OK;
    for (int c = 0; c < dim && status == STG_OK; c++)
        status = stg_nodes_collect(grid, c, 1, NULL, print_piece, &draft, error);
    return stg_draft_close(&draft, status, error);
}
