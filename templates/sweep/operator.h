/* An operator is a single task. */
static int apply(const routine *r, const size_t *n, const real *h, const int *ends,
                 const given_array *given)
{
    job j;
    const int status = set_job(&j, r, n, h, ends, given, r->arrays);
    if (status != DONE)
        return status;
    int holder[ARRAYS];
    for (int a = 0; a < ARRAYS; a++)
        holder[a] = a;
    IN_TEAM(j.threads, sweep_directly(&j, r->task, holder));
    return DONE;
}
