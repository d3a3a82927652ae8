static void sweep_once(int thread, int team, const job *j, const tiling *t)
{
    call only = {.task = j->routine->task};
    worker w = {.job = j, .tiling = t, .call = &only};
    only.parameter = w.parameter[0];
    j->routine->derive(j->input, w.parameter[0]);
    for (int s = 0; s < only.task->slots; s++)
        only.view[s] = &j->view[only.task->slot[s].array];
    finish_call(&only, j);
    sweep(thread, team, &w, 1);
}

/* An operator is a single task. */
static int apply(const routine *r, const size_t *n, const real *h, const int *ends,
                 const given_array *given)
{
    job j;
    const int status = set_job(&j, r, n, h, ends, given, r->arrays);
    if (status != DONE)
        return status;
    const box all = region_of(&j, r->task->faces, r->task->extent);
    if (is_empty(all))
        return DONE;
    const tiling t = tiling_for(&j, 1, (measure){50, AXES > 1 ? 16384 : 65536});
    IN_TEAM(j.threads, sweep_once, &j, &t);
    return DONE;
}
