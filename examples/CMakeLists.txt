# Some of the examples, built with CMake against an installed Stagger:
#     cmake -B build/cmake -DCMAKE_PREFIX_PATH=$HOME/.local && cmake --build build/cmake
cmake_minimum_required(VERSION 3.16)
project(StaggerExamples C Fortran)
find_package(Stagger 1.0 REQUIRED)

add_executable(solver solver.c)
target_link_libraries(solver PRIVATE Stagger::stagger m)

# A kernel can be a library of its own...
stagger_add_kernel(fourth OP derivative ORDER 4 DIM 1 PREFIX fourth)
stagger_add_kernel(eighth OP derivative ORDER 8 DIM 1 PREFIX eighth)
add_executable(two_orders two_orders.c)
target_link_libraries(two_orders PRIVATE fourth eighth m)

# ...or be added to a target that exists.
add_executable(laplacian laplacian.f90)
stagger_add_kernel(laplacian OP laplacian ORDER 8 DIM 2 PREFIX heat FORTRAN)

enable_testing()
foreach(example solver two_orders laplacian)
    add_test(NAME ${example} COMMAND ${example})
endforeach()
