! Sets every kind of member of ledger.stg through its module.
program ledger
    use, intrinsic :: iso_c_binding
    use my_mod
    implicit none
    integer, parameter :: nx = 12, ny = 10, steps = 2
    real(c_double), target :: u(nx, ny) = 0, behind(nx, ny) = 0, kept(6, 5) = 0
    real(c_double), target :: rate(steps) = [1, 2], shot(steps) = [100, 200]
    real(c_double), target :: probe(steps) = 0, held(steps) = 0, place(2) = [8.25, -1.75]
    type(my_arguments) :: a

    a%cells = [nx, ny]
    a%spacing = [1.0_c_double, 0.5_c_double]
    a%origin = [3, -4]
    a%ends = MY_MIRROR
    a%box = my_region(low=[3, 2], high=[9, 7])
    a%u = my_field(c_loc(u), [nx])
    a%behind = my_field(c_loc(behind), [nx])
    a%kept = my_field(c_loc(kept), [6])
    a%rate = c_loc(rate)
    a%shot = my_source(count=1, values=c_loc(shot), positions=c_loc(place))
    a%probe = my_receiver(count=1, values=c_loc(probe), positions=c_loc(place))
    a%held = c_loc(held)
    a%step = 7
    call require(my_run(a, steps) == MY_SUCCESS)

    call require(a%step == 7 + steps)
    call require(maxval(abs(probe - (place(1) + 10 * place(2)))) < 1e-12)
    call require(maxval(abs(behind(1, :) + u(1, :))) < 1e-12)
    call require(maxval(abs(held - [30 * 7 + 100, 30 * (7 + 2 * 8) + 300])) < 1e-10)
    call require(abs(sum(kept) - held(steps)) < 1e-10)

contains

    subroutine require(holds)
        logical, intent(in) :: holds
        if (.not. holds) error stop 1
    end subroutine
end program ledger
