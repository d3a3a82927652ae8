/* Made by: stagger-gen M4_COMMAND */
#include "closure.h"
#include "lib/orders.h"
#include "solver_pass.h"

static const double alpha[] = {
M4_ALPHA};

static const double beta[] = {
M4_BETA};

M4_WALLS
extern const stg_kernel M4_NAME()_1d_uniform[], M4_NAME()_1d_curvilinear[];
extern const stg_kernel M4_NAME()_2d_uniform[], M4_NAME()_2d_curvilinear[];
extern const stg_kernel M4_NAME()_3d_uniform[], M4_NAME()_3d_curvilinear[];

const stg_order M4_NAME = {
    .order = M4_ORDER,
    .alpha = alpha,
    .beta = beta,
    .kernels = {{M4_NAME()_1d_uniform, M4_NAME()_1d_curvilinear},
                {M4_NAME()_2d_uniform, M4_NAME()_2d_curvilinear},
                {M4_NAME()_3d_uniform, M4_NAME()_3d_curvilinear}},
    WALLS,
};
