m4_ifelse(M4_QUADRATURE, , , @{m4_dnl
/* The quadrature weights along an axis of n cells: one for each centre, or each entry of an array
 * on its faces. They are 1 away from walls, and 1/2 on a mirror. Sums that are weighted by their
 * product over the axes are the ones that those ends conserve. */
int M4_PREFIX()_centre_weights(size_t n, int ends, M4_TYPE *weights);
int M4_PREFIX()_face_weights(size_t n, int ends, M4_TYPE *weights);

}@)m4_dnl
