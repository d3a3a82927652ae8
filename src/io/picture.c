/* Cells are painted into a raster as they pass by, so the picture's cost to gnuplot and its memory
 * do not grow with the grid. gnuplot adds the axes and the colour scale. */
#include "io/picture.h"

#include "io/ends.h"
#include "io/gnuplot.h"
#include "io/nodes.h"
#include "lib/status.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONG_SIDE = 640, /* pixels of the raster */
    SHORT_SIDE = 160,
    LEFT = 90, /* margins */
    RIGHT = 150,
    BELOW = 60,
    ABOVE = 45,
    SHADE = 2 /* a point's third number, after its two coordinates */
};

typedef struct {
    double at[3];
} point;

typedef struct {
    const stg_record *record;
    int dim, shown[2];   /* the coordinates across and up */
    size_t layer, plane; /* of cells, and of the nodes that carry their values */
    const char *name;    /* of what is shown */
    point low, high;
    int pixels[2];
    float *raster; /* fractions of the density's range, from the bottom row up; NaN outside */
    point *below;  /* the previous row of nodes */
} canvas;

/* In 3D, looks along the coordinate that is nearest to the layer's normal. */
static void choose_view(canvas *c)
{
    double p[9], largest = 0;
    stg_grid_periods(c->record->grid, p);
    static const int views[3][2] = {{0, 1}, {0, 2}, {1, 2}};
    memcpy(c->shown, views[0], sizeof c->shown);
    for (int n = 0; c->dim == 3 && n < 3; n++) {
        const int a = views[n][0], b = views[n][1];
        const double area = fabs(p[a] * p[3 + b] - p[b] * p[3 + a]);
        if (area > largest) {
            largest = area;
            memcpy(c->shown, views[n], sizeof c->shown);
        }
    }
    c->layer = stg_grid_cells(c->record->grid, 2) / 2;
    c->plane = c->layer + stg_axis_is_closed(c->record->grid, 2);
}

/* The density follows the coordinates, so in 1D it is also what is shown upwards. */
static point point_of(const canvas *c, const stg_piece *piece, size_t n)
{
    const double *values = piece->values + n;
    return (point){{values[(size_t)c->shown[0] * piece->size],
                    values[(size_t)c->shown[1] * piece->size],
                    values[(size_t)c->dim * piece->size]}};
}

static stg_status measure(void *context, const stg_piece *piece, stg_error *error)
{
    (void)error;
    canvas *c = context;
    for (size_t n = 0; piece->k == c->plane && n < piece->size; n++) {
        const point p = point_of(c, piece, n);
        for (int d = 0; d < 3; d++) {
            c->low.at[d] = fmin(c->low.at[d], p.at[d]);
            c->high.at[d] = fmax(c->high.at[d], p.at[d]);
        }
    }
    return STG_OK;
}

/* Both axes get the same scale, unless that would leave only a sliver. */
static stg_status prepare(canvas *c, stg_error *error)
{
    double span[3];
    for (int d = 0; d < 3; d++) {
        const double size = fmax(fabs(c->low.at[d]), fabs(c->high.at[d]));
        if (c->high.at[d] - c->low.at[d] <= 1e-12 * size) {
            c->low.at[d] -= size > 0 ? 0.01 * size : 1;
            c->high.at[d] += size > 0 ? 0.01 * size : 1;
        }
        span[d] = c->high.at[d] - c->low.at[d];
    }
    for (int d = 0; d < 2; d++)
        c->pixels[d] = c->dim == 1
                           ? LONG_SIDE / (d + 1)
                           : (int)fmax(SHORT_SIDE, LONG_SIDE * span[d] / fmax(span[0], span[1]));
    const size_t count = (size_t)c->pixels[0] * (size_t)c->pixels[1];
    c->raster = malloc(count * sizeof *c->raster);
    c->below = calloc(stg_grid_cells(c->record->grid, 0) + 1, sizeof *c->below);
    if (!c->raster || !c->below)
        return STG_OUT_OF_MEMORY(error);
    for (size_t n = 0; n < count; n++)
        c->raster[n] = NAN;
    return STG_OK;
}

/* Pixel centres get whole coordinates. */
static point to_raster(const canvas *c, point p)
{
    for (int d = 0; d < 3; d++)
        p.at[d] = (p.at[d] - c->low.at[d]) / (c->high.at[d] - c->low.at[d]);
    for (int d = 0; d < 2; d++)
        p.at[d] = p.at[d] * c->pixels[d] - 0.5;
    return p;
}

/* Counts crossings. Both cells at an edge compute the same one, so no pixel falls between them. */
static bool contains(const point corner[4], double x, double y)
{
    bool inside = false;
    for (int n = 0; n < 4; n++) {
        const bool rising = corner[n].at[1] < corner[(n + 1) % 4].at[1];
        const double *a = corner[(n + !rising) % 4].at, *b = corner[(n + rising) % 4].at;
        if (a[1] <= y && y < b[1] && x < a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]))
            inside = !inside;
    }
    return inside;
}

static void paint_cell(const canvas *c, const point corner[4])
{
    const bool right = stg_axis_is_closed(c->record->grid, 0);
    const double shade =
        corner[stg_axis_is_closed(c->record->grid, 1) ? 3 - right : right].at[SHADE];
    int from[2], to[2];
    for (int d = 0; d < 2; d++) {
        double low = INFINITY, high = -INFINITY;
        for (int n = 0; n < 4; n++) {
            low = fmin(low, corner[n].at[d]);
            high = fmax(high, corner[n].at[d]);
        }
        from[d] = (int)fmin(fmax(ceil(low), 0), c->pixels[d]);
        to[d] = (int)fmax(fmin(floor(high), c->pixels[d] - 1), -1);
    }
    for (int y = from[1]; y <= to[1]; y++)
        for (int x = from[0]; x <= to[0]; x++)
            if (contains(corner, x, y))
                c->raster[y * c->pixels[0] + x] = (float)shade;
}

static stg_status paint(void *context, const stg_piece *piece, stg_error *error)
{
    (void)error;
    const canvas *c = context;
    for (size_t r = 0; piece->k == c->plane && r < piece->rows; r++) {
        point left = to_raster(c, point_of(c, piece, r * piece->width));
        for (size_t i = 1; i < piece->width; i++) {
            const point right = to_raster(c, point_of(c, piece, r * piece->width + i));
            if (piece->j + r > 0)
                paint_cell(c, (point[]){c->below[i - 1], c->below[i], right, left});
            c->below[i - 1] = left;
            left = right;
        }
        c->below[piece->width - 1] = left;
    }
    return STG_OK;
}

/* In 1D the row of nodes is the whole curve. */
static stg_status keep_curve(void *context, const stg_piece *piece, stg_error *error)
{
    (void)error;
    const canvas *c = context;
    for (size_t i = 0; i < piece->width; i++)
        c->below[i] = point_of(c, piece, i);
    return STG_OK;
}

static void print_frame(FILE *script, const canvas *c)
{
    const double width = LEFT + c->pixels[0] + RIGHT, height = BELOW + c->pixels[1] + ABOVE;
    fprintf(script, "set lmargin at screen %g; set rmargin at screen %g\n", LEFT / width,
            1 - RIGHT / width);
    fprintf(script, "set bmargin at screen %g; set tmargin at screen %g\n", BELOW / height,
            1 - ABOVE / height);
    fprintf(script, "set colorbox user origin screen %g,%g size screen %g,%g\n",
            1 - (RIGHT - 20) / width, BELOW / height, 20 / width, c->pixels[1] / height);
    fprintf(script, "set title '%s at t = %g", c->name, c->record->time);
    if (c->dim == 3)
        fprintf(script, ", layer k = %zu", c->layer);
    fprintf(script, "' offset 0,-0.5\nunset key; set tics out nomirror; set xlabel '%c'\n",
            "xyz"[c->shown[0]]);
    fputs("set format xy '%.12g'\n", script);
    fprintf(script, "set xrange [%.17e:%.17e]\n", c->low.at[0], c->high.at[0]);
    for (int d = 0; d < 2; d++)
        if (c->pixels[d] < 2 * SHORT_SIDE) /* the usual labels would run into each other */
            fprintf(script, "set %ctics %.0e\n", "xy"[d], (c->high.at[d] - c->low.at[d]) / 2);
}

static void print_curve(FILE *script, const void *subject)
{
    const canvas *c = subject;
    print_frame(script, c);
    fprintf(script, "set yrange [%.17e<*:*<%.17e]\n", 2 * c->low.at[1] - c->high.at[1],
            2 * c->high.at[1] - c->low.at[1]);
    fprintf(script, "set ylabel '%s'; set grid\nplot '-' with lines lw 2 lc '#31688e'\n", c->name);
    for (size_t i = 0; i < stg_grid_cells(c->record->grid, 0); i++)
        fprintf(script, "%.17g %.17g\n", (c->below[i].at[0] + c->below[i + 1].at[0]) / 2,
                c->below[i + stg_axis_is_closed(c->record->grid, 0)].at[SHADE]);
    fputs("e\n", script);
}

static void print_map(FILE *script, const void *subject)
{
    const canvas *c = subject;
    const double *low = c->low.at, *high = c->high.at, range = high[SHADE] - low[SHADE];
    const double dx = (high[0] - low[0]) / c->pixels[0], dy = (high[1] - low[1]) / c->pixels[1];
    const double relative = range / fmax(fabs(low[SHADE]), fabs(high[SHADE]));
    print_frame(script, c);
    fprintf(script, "set ylabel '%c'; set yrange [%.17e:%.17e]\n", "xyz"[c->shown[1]], low[1],
            high[1]);
    fprintf(script, "set cbrange [%.17e:%.17e]; set format cb '%%.%dg'\n", low[SHADE], high[SHADE],
            (int)fmax(6, 3 - log10(relative)));
    /* Samples of viridis, by van der Walt and Smith (CC0). */
    fputs("set palette defined (0 '#440154', 1 '#472d7b', 2 '#3b528b', 3 '#2c728e', 4 '#21918c', "
          "5 '#28ae80', 6 '#5ec962', 7 '#addc30', 8 '#fde725')\n",
          script);
    fprintf(script,
            "plot '-' binary array=(%d,%d) format='%%float' dx=%.17e dy=%.17e origin=(%.17e,%.17e) "
            "using (%.17e + %.17e * $1) with image\n",
            c->pixels[0], c->pixels[1], dx, dy, low[0] + dx / 2, low[1] + dy / 2, low[SHADE],
            range);
    fwrite(c->raster, sizeof *c->raster, (size_t)c->pixels[0] * (size_t)c->pixels[1], script);
}

static stg_status draw(canvas *c, stg_destination to, const char *mark, stg_error *error)
{
    const stg_grid *grid = c->record->grid;
    const double *shown = c->record->surface ? c->record->surface : c->record->density;
    choose_view(c);
    STG_TRY(stg_nodes_collect(grid, 0, c->dim, shown, measure, c, error));
    STG_TRY(STG_ON_LEADER(prepare(c, error), error));
    STG_TRY(stg_nodes_collect(grid, 0, c->dim, shown, c->dim == 1 ? keep_curve : paint, c, error));
    const stg_drawing drawing = {LEFT + c->pixels[0] + RIGHT, BELOW + c->pixels[1] + ABOVE, mark,
                                 c->dim == 1 ? print_curve : print_map, c};
    return stg_gnuplot_draw(to, &drawing, error);
}

stg_status stg_picture_write(stg_destination to, const char *mark, const stg_record *record,
                             stg_error *error)
{
    canvas c = {.record = record,
                .dim = stg_grid_dim(record->grid),
                .name = record->surface ? "surface" : "density",
                .low = {{INFINITY, INFINITY, INFINITY}},
                .high = {{-INFINITY, -INFINITY, -INFINITY}}};
    const stg_status status = draw(&c, to, mark, error);
    free(c.raster);
    free(c.below);
    return status;
}
