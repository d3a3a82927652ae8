M4_BANNER
! M4_PREFIX.h describes these functions. The first index of an array is x. Pass an array with
! ghosts by its first entry past them, as in u(1, 1), and strides as counts of entries.
module M4_PREFIX()_mod
    use, intrinsic :: iso_c_binding, only: c_int
    implicit none
    private :: c_int

    integer(c_int), parameter :: M4_UPPER()_GHOST = 0
    integer(c_int), parameter :: M4_UPPER()_CLOSED_LOW = 1
    integer(c_int), parameter :: M4_UPPER()_CLOSED_HIGH = 2
    integer(c_int), parameter :: M4_UPPER()_CLOSED = 3
    integer(c_int), parameter :: M4_UPPER()_PERIODIC = 4
    integer(c_int), parameter :: M4_UPPER()_WALL_LOW = 9
    integer(c_int), parameter :: M4_UPPER()_WALL_HIGH = 10
    integer(c_int), parameter :: M4_UPPER()_WALL = 11
    integer(c_int), parameter :: M4_UPPER()_MIRROR_LOW = 33
    integer(c_int), parameter :: M4_UPPER()_MIRROR_HIGH = 34
    integer(c_int), parameter :: M4_UPPER()_MIRROR = 35
    integer(c_int), parameter :: M4_UPPER()_OPPOSITE_LOW = 64
    integer(c_int), parameter :: M4_UPPER()_OPPOSITE_HIGH = 128
    integer(c_int), parameter :: M4_UPPER()_OPPOSITE = 192

    integer(c_int), parameter :: M4_UPPER()_SUCCESS = 0
    integer(c_int), parameter :: M4_UPPER()_BAD_ARGUMENT = 1
    integer(c_int), parameter :: M4_UPPER()_TOO_SHORT = 2

    interface
M4_INTERFACES()m4_dnl
m4_include(kernel/quadrature.f90.m4)m4_dnl
    end interface
end module M4_PREFIX()_mod
