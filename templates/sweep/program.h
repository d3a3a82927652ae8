/* ---- Running a program ---- */
#if WITH_WALLS
static inline int has_walls(const int *ends)
{
    return (ends[0] | ends[AXES / 2] | ends[AXES - 1]) & SUMS_BY_PARTS;
}

#endif /* WITH_WALLS */
/* The weights are multiplied by 1 / h^2, and must stay well within the range of the type. */
static inline int spacings_are_equal(const real *h)
{
    const real spread = magnitude(h[AXES / 2] - *h) + magnitude(h[AXES - 1] - *h);
    return spread <= 0 && fabs((double)*h) > 1e-9 && fabs((double)*h) < 1e9;
}

/* Returns 0 if there is no memory. If there is none for copies, it does without them. */
static int run_in_arrays(job *j, int steps, void *kept, workspace *workers, workspace *arrays)
{
    const tiling first = tiling_for(j, steps, *measures);
    for (int copies = copies_pay(j, steps); copies >= 0; copies--) {
        shape_arrays(j, copies);
        if (!has_workers(j, &first, workers) || !place_views(j->view, j->routine->arrays, arrays))
            continue;
#if WITH_COORDINATES
        fill_all_coordinates(j);
#endif /* WITH_COORDINATES */
        IN_TEAM(arrays->block ? j->threads : 1, copy_arrays, j, 0);
        take_steps(j, steps, first, kept, workers);
        IN_TEAM(arrays->block ? j->threads : 1, copy_arrays, j, 1);
        return 1;
    }
    return 0;
}

/* After a failure nothing has been written. */
static int run_program(job *j, int steps, void *kept)
{
    int status = steps < 0 || !j->cells[X] || !j->cells[Y] || !j->cells[Z] ? REFUSED : DONE;
#if WITH_POINTS
    status = prepare_visits(j, steps, status);
#endif /* WITH_POINTS */
#if WITH_COORDINATES
    status = indices_are_exact(j) ? status : REFUSED;
#endif /* WITH_COORDINATES */
    memcpy(j->callers, j->view, (size_t)j->given * sizeof(view));
    workspace workers = {0}, arrays = {0};
#if WITH_TWINS
    if (status == DONE && steps > 0 &&
        (steps <= FEW_STEPS || !run_in_arrays(j, steps, kept, &workers, &arrays)))
        status = run_in_slabs(j, steps, &workers, &arrays) ? DONE : OUT_OF_MEMORY;
#else
    if (status == DONE && steps > 0 && !run_in_arrays(j, steps, kept, &workers, &arrays))
        status = OUT_OF_MEMORY;
#endif /* WITH_TWINS */
    free(workers.block), free(arrays.block);
#if WITH_POINTS
    free_visits(j);
#endif /* WITH_POINTS */
    return status;
}
