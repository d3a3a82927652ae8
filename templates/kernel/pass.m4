static void M4_NAME()(const strip *s)
{
    const ptrdiff_t distance = s->distance;
M4_CONSTANTS()m4_dnl
M4_POINTERS()m4_dnl
    for (ptrdiff_t turn = 0; turn < s->turns; turn++) {
        for (const stretch *part = s->part; part < s->part + s->parts; part++) {
            const ptrdiff_t start = turn * s->step, end = start + part->end;
m4_ifelse(M4_REPEATS, 1, @{            UNROLLED
}@)m4_dnl
            for (ptrdiff_t x = start + part->first; x < end; x += VEC_WIDTH) {
M4_STATEMENTS()m4_dnl
                if (distance && starts_line(x)) {
M4_FETCHES()m4_dnl
                }
#if WITH_TILES
                if (s->share && starts_line(x))
                    fetch_rows(s->queued + turn * s->share, s->share, x - start);
#endif /* WITH_TILES */
            }
        }
    }
}

