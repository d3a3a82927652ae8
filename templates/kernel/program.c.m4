M4_BANNER
/* This file holds the vector vocabulary, the step's unrolled kernels, the loops that carry those
 * through the arrays, and the functions of M4_PREFIX.h. */
m4_include(kernel/opening.c.m4)
m4_include(kernel/routines.c.m4)
/* Scratch memory lasts for one call, so it has to stay small. */
#define KEEPS_SCRATCH 0

m4_include(kernel/tiling.c.m4)
m4_include(sweep/program.h)
/* ---- The interface ---- */

ptrdiff_t M4_PREFIX()_stride(size_t entries)
{
    return fast_stride((ptrdiff_t)entries);
}
m4_include(kernel/quadrature.c.m4)m4_dnl

m4_ifelse(M4_UNDEFINE, , , @{/* The program's names are no macros. */
M4_UNDEFINE
}@)m4_dnl
int M4_PREFIX()_run(M4_PREFIX()_arguments *a, int steps)
{
    if (!a)
        return REFUSED;
    const given_array given[] = {
M4_GIVEN()m4_dnl
    };
    const int count = (int)(sizeof given / sizeof *given);
    int ends[AXES];
    const int has_walls = read_ends(a->ends, ends);
    const routine *const chosen = has_walls ? &step_routine : &M4_UNWALLED;
    job j;
    int status = set_job(&j, chosen, a->cells, a->spacing, ends, given, count);
M4_BEFORE()m4_dnl
    status = status == DONE ? run_program(&j, count, steps) : status;
    if (status != DONE)
        return status;
m4_ifelse(M4_SWAPPED, , , @{m4_dnl
    const M4_PREFIX()_field swapped[] = {
M4_SWAPPED()m4_dnl
    };
}@)m4_dnl
M4_AFTER()m4_dnl
    return DONE;
}
