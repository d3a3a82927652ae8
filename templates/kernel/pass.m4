
static INLINE void M4_NAME()(const strip *s, form f, ptrdiff_t first, ptrdiff_t end)
{
M4_CONSTANTS()m4_dnl
M4_POINTERS()m4_dnl
m4_ifelse(M4_TOTAL, , @{m4_dnl
    m4_ifelse(M4_REPEATS, 1, @{UNROLLED }@)for (ptrdiff_t x = first; x < end; x += VEC_WIDTH) {
        vec out[PATCH][M4_OUTPUTS];
        EACH_ROW { /* M4_FLOPS flops a cell */
M4_STATEMENTS()m4_dnl
        }
M4_STORES()m4_dnl
    }
}@, @{m4_dnl
    for (ptrdiff_t x = first, row = 0; x < end;) {
        tally chunk = EMPTY_TALLY;
        for (const ptrdiff_t stop = END_OF_CHUNK(x); x < stop; x += VEC_WIDTH) {
            vec out[1][1];
M4_STATEMENTS()m4_dnl
            add_vector(s, f, M4_TOTAL, &chunk, **out);
        }
        if (!f.is_edge)
            add_tally(s, M4_TOTAL, &chunk);
    }
}@)m4_dnl
}
KERNEL(M4_NAME, single, 1, 1, 0, 0, 0)m4_ifelse(M4_PATCH, , , @{ KERNELS(M4_NAME, M4_PATCH)}@)M4_OTHER_KERNELS
