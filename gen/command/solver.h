/* `stagger-gen solver FILE WHAT`, by which the build makes the library's generated sources. WHAT is
 *
 *     order8_2d_curvilinear    the kernels for one order, dimension and kind of grid
 *     order8                   that order's weights, and its table of kernels
 *     stepping                 the integrator's kernels
 *     orders 2 4 8             the list of the orders in a build
 */
#ifndef GEN_COMMAND_SOLVER_H
#define GEN_COMMAND_SOLVER_H

int solver_command(int argc, char **argv);

#endif
