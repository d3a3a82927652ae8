#include "io/netcdf/node_variables.h"

#include "io/netcdf/sgrid.h"

int stg_node_ids(int file, stg_node_naming naming, int ids[3], int components[3])
{
    static const char *const namings[] = {"x_node y_node z_node", "", "x_psi y_psi", "XG YG",
                                          "x y z"};
    const stg_words topology = stg_sgrid_attribute(file, "node_coordinates");
    int count = 0;
    for (int c = 0; c < 3; c++) {
        ids[count] = stg_variable_id(
            file, stg_word_at(naming == STG_SGRID_NODES ? topology.text : namings[naming], c).text);
        components[count] = c;
        count += ids[count] >= 0;
    }
    return count;
}

stg_status stg_node_variables_open(stg_node_variables *found, const stg_dataset *dataset,
                                   stg_node_naming naming, stg_error *error)
{
    int ids[3];
    stg_variable *x = found->variable;
    const int count = stg_node_ids(dataset->id, naming, ids, found->component);
    found->count = 0;
    if (count == 0)
        return STG_OK;
    STG_TRY(stg_variable_open(x, dataset, ids[0], -1, error));
    if (x->dim == 1 && count > 1 && !stg_variable_is_within(x, ids[1]) &&
        stg_variable_dimensions(dataset->id, ids[1], (int[STG_VARIABLE_RANK]){0}) > 0)
        return STG_OK;
    STG_TRY(stg_variable_find_shape(x, found->nodes, error));
    if (count < x->dim)
        return STG_FAIL(error, STG_INVALID,
                        "%s(%s) needs a variable for each of %d coordinates beside it",
                        x->name.text, x->dimensions, x->dim);
    const stg_mould mould = {
        x->dim, {found->nodes[0], found->nodes[1], found->nodes[2]}, .like = x};
    int taken = 1;
    for (; taken < count; taken++) {
        STG_TRY(stg_variable_open(&x[taken], dataset, ids[taken], -1, error));
        if (taken >= x->dim && x[taken].dim != x->dim)
            break; /* a level that goes with the grid, and no coordinate of its nodes */
        STG_TRY(stg_variable_fit(&x[taken], &mould, error));
    }
    found->count = taken;
    return STG_OK;
}
