typedef M4_TYPE real;
#define SMALLEST_REAL m4_ifelse(M4_TYPE, float, ((double)FLT_MIN), DBL_MIN)
#define LARGEST_REAL m4_ifelse(M4_TYPE, float, ((double)FLT_MAX), DBL_MAX)

m4_include(vector.h)
#if WITH_CLOSURES
m4_include(closure.h)
#endif /* WITH_CLOSURES */
/* The most that any kernel or table below needs. */
// clang-format off
enum { AXES = M4_DIM, M4_SIZES }; // clang-format on

m4_include(sweep/strips.h)m4_dnl
m4_include(sweep/loads.h)
m4_include(sweep/kernels.h)
m4_include(sweep/tables.h)
#if WITH_TOTALS
m4_include(sweep/tally.h)
#endif /* WITH_TOTALS */
/* clang-format off */
M4_ROUTINES()m4_dnl
/* clang-format on */
m4_include(sweep/machine.h)
m4_include(sweep/views.h)
m4_include(sweep/job.h)m4_dnl
m4_include(sweep/arguments.h)
m4_include(sweep/calls.h)
#if WITH_CLOSURES
m4_include(sweep/closures.h)
#endif /* WITH_CLOSURES */
#if WITH_MIRRORS
m4_include(sweep/mirrors.h)
#endif /* WITH_MIRRORS */
m4_include(sweep/aim.h)
#if WITH_PARTS
m4_include(sweep/entries.h)
#endif /* WITH_PARTS */
m4_include(sweep/boxes.h)
#if WITH_PARTS
m4_include(sweep/rims.h)
#if WITH_POINTS
m4_include(sweep/footprints.h)
m4_include(sweep/points.h)
#endif /* WITH_POINTS */
#if WITH_TOTALS
m4_include(sweep/totals.h)
#endif /* WITH_TOTALS */
m4_include(sweep/parts.h)
#endif /* WITH_PARTS */
m4_include(sweep/sweep.h)
m4_include(sweep/tiling.h)
#if WITH_STEPS
m4_include(sweep/storage.h)
m4_include(sweep/steps.h)
m4_include(sweep/plan.h)
#endif /* WITH_STEPS */
