#include "io/netcdf/sgrid.h"

#include <string.h>

static int find_topology(int file)
{
    int v = stg_variable_count(file) - 1;
    while (v >= 0 && !stg_is_among(stg_attribute_text(file, v, "cf_role").text, "grid_topology"))
        v--;
    return v;
}

stg_words stg_sgrid_attribute(int file, const char *name)
{
    return stg_attribute_text(file, find_topology(file), name);
}

/* "NAME", "NAME: NODES" or "NAME: NODES (padding: KIND)". Only the last counts cells. */
typedef struct {
    int axis;
    stg_text name, nodes, padding;
} entry;

static stg_text take_token(const char **text)
{
    *text += strspn(*text, " :(),");
    stg_text token = stg_text_of(*text);
    token.text[strcspn(token.text, " :(),")] = '\0';
    *text += strcspn(*text, " :(),");
    *text += strspn(*text, " )");
    return token;
}

static entry take_entry(const char **text, int axis)
{
    entry e = {.axis = axis, .name = take_token(text)};
    e.nodes = **text == ':' ? take_token(text) : e.name;
    if (**text == '(' && stg_is_among(take_token(text).text, "padding"))
        e.padding = take_token(text);
    return e;
}

/* Its axis is -1 if the topology does not name the dimension. */
static entry find_entry(int file, int dimension)
{
    static const char lists[] =
        "face_dimensions volume_dimensions vertical_dimensions node_dimensions "
        "edge1_dimensions edge2_dimensions face1_dimensions face2_dimensions face3_dimensions";
    const stg_words name = stg_dimension_name(file, dimension);
    const int topology = find_topology(file);
    for (int n = 0; topology >= 0 && *stg_word_at(lists, n).text; n++) {
        const stg_words list = stg_attribute_text(file, topology, stg_word_at(lists, n).text);
        const char *text = list.text;
        for (int axis = n == 2 ? 2 : 0; *text && axis < 3; axis++) {
            const entry e = take_entry(&text, axis);
            if (strcmp(e.name.text, name.text) == 0)
                return e;
            if (strcmp(e.nodes.text, name.text) == 0)
                return (entry){.axis = axis, .name = e.nodes, .nodes = e.nodes};
        }
    }
    return (entry){.axis = -1};
}

int stg_sgrid_axis(int file, int dimension)
{
    return find_entry(file, dimension).axis;
}

/* Padding at the low end is a cell before the first node, which is thus an upper face. */
stg_position stg_sgrid_nodes(int file, int centres)
{
    const stg_text padding = find_entry(file, centres).padding;
    return stg_is_among(padding.text, "low")    ? STG_AT_UPPER_FACES
           : stg_is_among(padding.text, "high") ? STG_AT_LOWER_FACES
           : stg_is_among(padding.text, "none") ? STG_AT_ALL_FACES
           : stg_is_among(padding.text, "both") ? STG_AT_INNER_FACES
                                                : STG_AT_UNKNOWN;
}

stg_position stg_sgrid_position(int file, int centres, int dimension)
{
    const entry cells = find_entry(file, centres), points = find_entry(file, dimension);
    if (cells.axis < 0 || strcmp(cells.nodes.text, points.nodes.text) != 0)
        return STG_AT_UNKNOWN;
    if (*points.padding.text)
        return strcmp(points.padding.text, cells.padding.text) == 0 ? STG_AT_CENTRES
                                                                    : STG_AT_UNKNOWN;
    return stg_sgrid_nodes(file, centres);
}
