static void M4_NAME()(const strip *s)
{
    const ptrdiff_t last = s->columns - VEC_WIDTH, ahead_count = s->ahead_count;
    real *const *const ahead = s->ahead;
M4_CONSTANTS()m4_dnl
M4_POINTERS()m4_dnl
    for (ptrdiff_t x = 0, next = s->head;; x = smaller(next, last), next += VEC_WIDTH) {
        fetch_ahead(ahead, ahead_count, x);
M4_STATEMENTS()m4_dnl
        if (x == last)
            break;
    }
}

