M4_BANNER
m4_include(kernel/opening.c.m4)
M4_CARRIED()m4_dnl
m4_include(kernel/routines.c.m4)
m4_include(sweep/copies.h)
#if WITH_COORDINATES
m4_include(sweep/coordinates.h)
#endif /* WITH_COORDINATES */
#if WITH_TWINS
m4_include(sweep/slabs.h)
#endif /* WITH_TWINS */
m4_include(sweep/program.h)
/* ---- The interface ---- */
ptrdiff_t M4_PREFIX()_stride(size_t entries)
{
    return PADDED((ptrdiff_t)entries);
}
m4_include(kernel/quadrature.c.m4)m4_dnl

m4_ifelse(M4_UNDEFINE, , , @{/* The program's names are no macros. */
M4_UNDEFINE
}@)m4_dnl
int M4_PREFIX()_run_planned(M4_PREFIX()_arguments *a, int steps, M4_PREFIX()_plan *kept)
{
    job *j = a ? calloc(1, sizeof *j) : NULL; /* which may be too large for a thread's stack */
    if (!j)
        return a ? OUT_OF_MEMORY : REFUSED;
    const given_array given[] = {M4_GIVEN()};
    int ends[AXES];
    for (int i = 0; i < AXES; i++) /* A job has 0 for ghosts, and -1 is no kind of end. */
        ends[i] = a->ends[i] == M4_UPPER()_GHOST ? 0 : a->ends[i] ? a->ends[i] : -1;
    const routine *chosen = M4_CHOSEN;
m4_ifelse(M4_REGIONS, , @{m4_dnl
    int status = set_job(j, chosen, a->cells, a->spacing, ends, given, sizeof given / sizeof *given);
}@, @{m4_dnl
    int is_inside = 1, count = sizeof given / sizeof *given;
M4_REGIONS()m4_dnl
    int status = is_inside ? set_job(j, chosen, a->cells, a->spacing, ends, given, count) : REFUSED;
}@)m4_dnl
#if WITH_ORIGIN
    for (int i = 0; i < AXES; i++)
        j->origin[kernel_axis(i)] = a->M4_ORIGIN[i], j->spacing[kernel_axis(i)] = (double)a->spacing[i];
#endif /* WITH_ORIGIN */
M4_BEFORE()m4_dnl
    status = status == DONE ? run_program(j, steps, kept) : status;
    if (status == DONE) {
m4_ifelse(M4_SWAPPED, , , @{m4_dnl
        const M4_PREFIX()_field swapped[] = {M4_SWAPPED};
}@)m4_dnl
M4_AFTER()m4_dnl
        a->M4_STEP += steps;
    }
    free(j);
    return status;
}

int M4_PREFIX()_run(M4_PREFIX()_arguments *a, int steps)
{
    return M4_PREFIX()_run_planned(a, steps, NULL);
}
