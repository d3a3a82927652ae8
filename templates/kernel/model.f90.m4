M4_BANNER
m4_dnl M4_FUNCTION(NAME, ARGUMENTS, DECLARATIONS) is an interface that returns a status.
m4_define(@{M4_FUNCTION}@, @{
        function M4_PREFIX()_$1($2) &
                result(status) bind(c, name="M4_PREFIX()_$1")
            use, intrinsic :: iso_c_binding@{}@$3
            integer(c_int) :: status
        end function
}@)m4_dnl
m4_define(@{M4_CONVERSION}@, @{M4_FUNCTION($1, @{model, $2, $3}@, @{
            type(c_ptr), value :: model
            real(c_@{}@M4_TYPE), intent(in) :: $2(*)
            real(c_@{}@M4_TYPE), intent(out) :: $3(*)}@)}@)m4_dnl
m4_define(@{M4_GEOMETRY}@, @{M4_FUNCTION($1, @{model, $2, $1}@, @{
            type(c_ptr), value :: model
            integer(c_int), value :: $2
            real(c_double), intent(out) :: $1(*)}@)}@)m4_dnl
! M4_PREFIX.h describes these functions. A model is a c_ptr, and axes and cells count from 0.
module M4_PREFIX()_mod
    use, intrinsic :: iso_c_binding, only: c_int
    implicit none
    private :: c_int

    integer(c_int), parameter :: M4_UPPER()_FIELDS = M4_FIELDS

    integer(c_int), parameter :: M4_UPPER()_SUCCESS = 0
    integer(c_int), parameter :: M4_UPPER()_BAD_ARGUMENT = 1
m4_ifelse(M4_WALLS, 0, , @{m4_dnl
    integer(c_int), parameter :: M4_UPPER()_TOO_SHORT = 2
}@)m4_dnl
    integer(c_int), parameter :: M4_UPPER()_NO_MEMORY = 3
m4_ifelse(M4_GRID, curvilinear, @{m4_dnl
    integer(c_int), parameter :: M4_UPPER()_BAD_GRID = 4
}@)m4_dnl
m4_ifelse(M4_GRID M4_WALLS, uniform 0, , @{
    integer(c_int), parameter :: M4_UPPER()_CENTRES = 3
}@)m4_dnl

M4_FORTRAN_PARAMETERS()m4_dnl

    interface@{}@m4_dnl
m4_ifelse(M4_GRID, uniform, @{M4_FUNCTION(create, @{n, h, model}@, @{
            integer(c_size_t), intent(in) :: n(M4_DIM)
            real(c_double), intent(in) :: h(M4_DIM)
            type(c_ptr), intent(out) :: model}@)}@,
@{M4_FUNCTION(create, @{n, periods, nodes, model, bad_cell}@, @{
            integer(c_size_t), intent(in) :: n(M4_DIM)
            real(c_double), intent(in) :: periods(*), nodes(*)
            type(c_ptr), intent(out) :: model
            integer(c_size_t), intent(inout) :: bad_cell(M4_DIM)}@)}@)m4_dnl

        subroutine M4_PREFIX()_free(model) bind(c, name="M4_PREFIX()_free")
            use, intrinsic :: iso_c_binding
            type(c_ptr), value :: model
        end subroutine
M4_FUNCTION(set_parameter, @{model, parameter, value}@, @{
            type(c_ptr), value :: model
            integer(c_int), value :: parameter
            real(c_double), value :: value}@)m4_dnl
M4_CONVERSION(rate, state, rate)m4_dnl
M4_CONVERSION(to_state, flow, state)m4_dnl
M4_CONVERSION(to_flow, state, flow)m4_dnl
m4_ifelse(M4_GRID M4_WALLS, uniform 0, , @{M4_GEOMETRY(volumes, where)}@)m4_dnl
m4_ifelse(M4_GRID, curvilinear, @{m4_dnl
M4_GEOMETRY(positions, where)m4_dnl
M4_GEOMETRY(frames, axis)m4_dnl

        function M4_PREFIX()_frame_residual(model) &
                result(residual) bind(c, name="M4_PREFIX()_frame_residual")
            use, intrinsic :: iso_c_binding
            type(c_ptr), value :: model
            real(c_double) :: residual
        end function
}@)m4_dnl
    end interface
end module M4_PREFIX()_mod
