#include "emit/walls.h"

#include "emit/closures.h"
#include "weights/closure.h"

static void add_array(text *out, const char *name, int count, mpq_t *numbers)
{
    text_add(out, "static const double wall_%s[] = {\n", name);
    add_numbers(out, count, numbers, TYPE_DOUBLE);
    text_add(out, "};\n\n");
}

void add_wall_weights(text *out, int order)
{
    const wall_closure *wall = wall_closure_of(order);
    const int entries = wall->width * wall->points;
    add_array(out, "mean_to_centres", entries, wall->rows[0][0]);
    add_array(out, "mean_to_faces", entries, wall->rows[0][1]);
    add_array(out, "slope_to_centres", entries, wall->rows[1][0]);
    add_array(out, "slope_to_faces", entries, wall->rows[1][1]);
    add_array(out, "centre_weights", wall->width, wall->centre_weights);
    add_array(out, "face_weights", wall->width, wall->face_weights);
    add_array(out, "extrapolation", wall->width, wall->extrapolation);
    text_add(out,
             "static const stg_wall_weights wall_weights = {\n    %d,\n    %d,\n"
             "    {{wall_mean_to_centres, wall_mean_to_faces}, "
             "{wall_slope_to_centres, wall_slope_to_faces}},\n"
             "    {wall_centre_weights, wall_face_weights},\n    wall_extrapolation};\n\n",
             wall->width, wall->points);
}

text wall_tables(const scheme *s)
{
    text out = {0};
    if (s->setting.order > MAX_WALL_ORDER) {
        text_add(&out, "#define WALLS .walls = NULL\n");
        return out;
    }
    add_wall_weights(&out, s->setting.order);
    for (int kind = 0; kind < 4; kind++)
        add_closure_tables(&out, s->line[kind / 2][kind % 2], TYPE_DOUBLE);
    text_add(&out, "#define WALLS .walls = &wall_weights, .closures = {{&%s, &%s}, {&%s, &%s}}\n",
             s->line[0][0]->name, s->line[0][1]->name, s->line[1][0]->name, s->line[1][1]->name);
    return out;
}
