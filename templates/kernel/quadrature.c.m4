m4_ifelse(M4_QUADRATURE, , , @{m4_dnl

/* clang-format off */
M4_QUADRATURE()m4_dnl
/* clang-format on */

static int fill_weights(size_t n, int ends, size_t wall, const real *at_wall, real *weights)
{
    size_t width = sizeof wall_centres / sizeof *wall_centres;
    const int closed = ends & (CLOSED_BELOW | CLOSED_ABOVE);
    const int is_mirrored = ends == (closed | (M4_UPPER()_MIRROR & ~3));
    const int is_open = ends == M4_UPPER()_GHOST || ends == REPEATS;
    if (!weights || (closed ? ends != (closed | SUMS_BY_PARTS) && !is_mirrored : !is_open))
        return REFUSED;
    if (closed && n < (is_mirrored ? 1 : 2 * width))
        return TOO_FEW_CELLS;
    const real half = (real)0.5;
    if (is_mirrored)
        at_wall = &half, width = wall;
    n += ends & CLOSED_BELOW ? wall : 0;
    for (size_t i = 0; i < n; i++)
        weights[i] = ends & CLOSED_BELOW && i < width ? at_wall[i] : 1;
    for (size_t i = 0; ends & CLOSED_ABOVE && i < width; i++)
        weights[n - 1 - i] = at_wall[i];
    return DONE;
}

int M4_PREFIX()_centre_weights(size_t n, int ends, M4_TYPE *weights)
{
    return fill_weights(n, ends, 0, wall_centres, weights);
}

int M4_PREFIX()_face_weights(size_t n, int ends, M4_TYPE *weights)
{
    return fill_weights(n, ends, 1, wall_faces, weights);
}
}@)m4_dnl
