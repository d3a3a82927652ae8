typedef M4_TYPE real;

#define LARGEST_REAL m4_ifelse(M4_TYPE, float, ((double)FLT_MAX), DBL_MAX)
m4_ifelse(M4_TYPE, float, @{#define VEC_FLOAT
}@)m4_dnl
#define VEC_UNALIGNED

m4_include(vector.h)
#if WITH_CLOSURES
m4_include(closure.h)
#endif /* WITH_CLOSURES */
/* The most that any kernel or table below needs. */
enum {
    AXES = M4_DIM,
M4_SIZES()m4_dnl
};

m4_include(sweep/kernels.h)
M4_ROUTINES()m4_dnl
m4_include(sweep/machine.h)
m4_include(sweep/views.h)
m4_include(sweep/job.h)
m4_include(sweep/calls.h)
#if WITH_CLOSURES
m4_include(sweep/closures.h)
#endif /* WITH_CLOSURES */
m4_include(sweep/aim.h)
m4_include(sweep/pieces.h)
m4_include(sweep/boxes.h)
m4_include(sweep/direct.h)
