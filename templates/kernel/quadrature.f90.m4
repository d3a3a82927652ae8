m4_define(@{M4_WEIGHTS}@, @{
        function M4_PREFIX()_$1_weights(n, ends, weights) &
                result(status) bind(c, name="M4_PREFIX()_$1_weights")
            use, intrinsic :: iso_c_binding
            integer(c_size_t), value :: n
            integer(c_int), value :: ends
            real(c_@{}@M4_TYPE), intent(out) :: weights(*)
            integer(c_int) :: status
        end function
}@)m4_dnl
m4_ifelse(M4_QUADRATURE, , , @{M4_WEIGHTS(centre)M4_WEIGHTS(face)}@)m4_dnl
