M4_BANNER
m4_define(@{M4_ARRAY}@, @{
    type, bind(c) :: M4_PREFIX()_$1
        type(c_ptr) :: data = c_null_ptr
        integer(c_intptr_t) :: stride(m4_ifelse(M4_DIM, 3, 2, 1)) = 0
    end type
}@)m4_dnl
m4_define(@{M4_LIST}@, @{
    type, bind(c) :: M4_PREFIX()_$1
        integer(c_size_t) :: count = 0
        type(c_ptr) :: cells = c_null_ptr, values = c_null_ptr, positions = c_null_ptr
    end type
}@)m4_dnl
! M4_PREFIX.h describes these. The first index of an array is x. Give an array as c_loc() of its
! first entry past the ghosts, and strides as counts of entries. The cells of a source or receiver
! are integer(c_size_t), and count from 0; positions and totals are real(c_double).
module M4_PREFIX()_mod
    use, intrinsic :: iso_c_binding, only: c_int, c_int64_t, c_size_t, c_intptr_t, &
        m4_ifelse(M4_TYPE, float, @{c_float, }@)c_double, c_ptr, c_null_ptr
    implicit none
    private :: c_int, c_int64_t, c_size_t, c_intptr_t, &
        m4_ifelse(M4_TYPE, float, @{c_float, }@)c_double, c_ptr, c_null_ptr

    integer(c_int), parameter :: M4_UPPER()_GHOST = 16
    integer(c_int), parameter :: M4_UPPER()_PERIODIC = 4
    integer(c_int), parameter :: M4_UPPER()_WALL_LOW = 9
    integer(c_int), parameter :: M4_UPPER()_WALL_HIGH = 10
    integer(c_int), parameter :: M4_UPPER()_WALL = 11
    integer(c_int), parameter :: M4_UPPER()_MIRROR_LOW = 33
    integer(c_int), parameter :: M4_UPPER()_MIRROR_HIGH = 34
    integer(c_int), parameter :: M4_UPPER()_MIRROR = 35

    integer(c_int), parameter :: M4_UPPER()_SUCCESS = 0
    integer(c_int), parameter :: M4_UPPER()_BAD_ARGUMENT = 1
    integer(c_int), parameter :: M4_UPPER()_TOO_SHORT = 2
    integer(c_int), parameter :: M4_UPPER()_NO_MEMORY = 3

    integer(c_int), parameter :: M4_UPPER()_GHOSTS = M4_GHOSTS
    integer(c_int), parameter :: M4_UPPER()_ALIGNMENT = 64
M4_ARRAY(field)M4_ARRAY(coefficient)M4_LIST(source)M4_LIST(receiver)m4_ifelse(M4_REGIONS, , , @{
    type, bind(c) :: M4_PREFIX()_region
        integer(c_size_t) :: low(M4_DIM) = 0, high(M4_DIM) = 0
    end type
}@)
    type, bind(c) :: M4_PREFIX()_arguments
        integer(c_size_t) :: cells(M4_DIM) = 0
        real(c_@{}@M4_TYPE) :: spacing(M4_DIM) = 0
        integer(c_int) :: ends(M4_DIM) = 0
M4_COMPONENTS()m4_dnl
        real(c_double) :: M4_ORIGIN@{}@(M4_DIM) = 0
        integer(c_intptr_t) :: M4_STEP = 0
    end type

    type, bind(c) :: M4_PREFIX()_plan
        integer(c_int64_t) :: opaque(32) = 0
    end type

    interface
        function M4_PREFIX()_run(arguments, steps) &
                result(status) bind(c, name="M4_PREFIX()_run")
            import
            type(M4_PREFIX()_arguments), intent(inout) :: arguments
            integer(c_int), value :: steps
            integer(c_int) :: status
        end function

        function M4_PREFIX()_run_planned(arguments, steps, plan) &
                result(status) bind(c, name="M4_PREFIX()_run_planned")
            import
            type(M4_PREFIX()_arguments), intent(inout) :: arguments
            integer(c_int), value :: steps
            type(M4_PREFIX()_plan), intent(inout) :: plan
            integer(c_int) :: status
        end function

        function M4_PREFIX()_stride(entries) &
                result(stride) bind(c, name="M4_PREFIX()_stride")
            import
            integer(c_size_t), value :: entries
            integer(c_intptr_t) :: stride
        end function
m4_include(kernel/quadrature.f90.m4)m4_dnl
    end interface
end module M4_PREFIX()_mod
