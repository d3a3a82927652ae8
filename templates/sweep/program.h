/* A forgotten stride, or forgotten ghosts, would otherwise give a wrong answer in silence. */
static int has_room(const view *v)
{
    const double y = (double)larger(v->stride[Y], -v->stride[Y]),
                 rows = (double)size_of(v->held, Y);
    const double z = (double)larger(v->stride[Z], -v->stride[Z]),
                 planes = (double)size_of(v->held, Z);
    const double columns = (double)size_of(v->held, X);
    return !rows_overlap(v) && (rows < 2 || planes < 2 || z >= (rows - 1) * y + columns ||
                                y >= (planes - 1) * z + columns);
}

/* A job has 0 for ghosts, and -1 is no kind of end. Returns whether there are walls. */
static int read_ends(const int *given, int *ends)
{
    int has_walls = 0;
    for (int axis = 0; axis < AXES; axis++) {
        ends[axis] = given[axis] == GHOSTS_IN_PROGRAM ? 0 : given[axis] ? given[axis] : -1;
        has_walls |= ends[axis] & SUMS_BY_PARTS;
    }
    return has_walls;
}

static int run_program(job *j, int given, int steps)
{
    int status = steps < 0 || is_empty(region_of(j, 0, &no_margin)) ? REFUSED : DONE;
    for (int a = 0; a < given; a++)
        if (j->routine->array[a].use && !j->routine->array[a].absent && !has_room(&j->view[a]))
            status = REFUSED;
#if WITH_POINTS
    status = status == DONE ? prepare_points(j) : status;
#endif /* WITH_POINTS */
    workspace space = {NULL, 0};
    status = status == DONE ? take_steps(j, steps, &space) : status;
    free(space.memory);
#if WITH_POINTS
    for (int i = 0; i < LISTS; i++)
        free(j->list[i].start);
#endif /* WITH_POINTS */
    return status;
}

/* Whose values an array holds after so many steps. */
static int holder_after(const routine *r, int a, int steps)
{
    int cycle = 1;
    for (int other = r->array[a].next; other != a; other = r->array[other].next)
        cycle++;
    for (steps %= cycle; steps > 0; steps--)
        a = r->array[a].next;
    return a;
}
