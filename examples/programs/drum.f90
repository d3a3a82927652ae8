! acoustic.stg from Fortran: a standing wave on a periodic membrane.
program drum
    use, intrinsic :: iso_c_binding
    use acoustic_mod
    implicit none
    integer, parameter :: nx = 40, ny = 32, steps = 1000
    real(c_double), parameter :: pi = acos(-1.0_c_double), dt = 1e-3_c_double, speed = 1.25_c_double
    real(c_double), target :: u(nx, ny), previous(nx, ny), c(nx, ny)
    real(c_double) :: error
    type(acoustic_arguments) :: a

    c = speed
    u = exact(0.0_c_double)
    previous = exact(-dt)
    a%cells = [nx, ny]
    a%spacing = [1.0_c_double / nx, 1.0_c_double / ny]
    a%ends = ACOUSTIC_PERIODIC
    a%u = acoustic_field(c_loc(u), [nx])
    a%previous = acoustic_field(c_loc(previous), [nx])
    a%c = acoustic_coefficient(c_loc(c), [nx])
    a%dt = dt
    if (acoustic_run(a, steps) /= ACOUSTIC_SUCCESS) error stop 1

    ! After an even number of swaps, the newest values are in u again.
    error = maxval(abs(u - exact(steps * dt)))
    print '(a, es8.1)', 'drum: error', error
    if (error > 1e-4_c_double) error stop 1
contains
    function exact(t) result(values)
        real(c_double), intent(in) :: t
        real(c_double) :: values(nx, ny)
        integer :: i, j
        do concurrent (i = 1:nx, j = 1:ny)
            values(i, j) = sin(2 * pi * i / nx) * cos(2 * pi * j / ny) &
                           * cos(2 * pi * sqrt(2.0_c_double) * speed * t)
        end do
    end function
end program drum
