{
    const ptrdiff_t x_first = span->first[STG_X], x_end = span->end[STG_X];
    const ptrdiff_t ahead_count = span->ahead_count;
    const double *const *ahead = span->ahead;
    const unsigned streaming __attribute__((unused)) = span->streaming;
M4_CONSTANTS()m4_dnl
    for (ptrdiff_t z = span->first[STG_Z]; z < span->end[STG_Z]; z += M4_LAYERS) {
        for (ptrdiff_t y = span->first[STG_Y]; y < span->end[STG_Y]; y++) {
            const ptrdiff_t ahead_row = y * span->ahead_pitch;
M4_POINTERS()m4_dnl
            for (ptrdiff_t x = x_first; x < x_end; x += VEC_WIDTH) {
                fetch_ahead(ahead, ahead_count, ahead_row + x);
M4_STATEMENTS()m4_dnl
            }
        }
        ahead += ahead_count;
    }
}
