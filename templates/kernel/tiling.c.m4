#if WITH_POINTS
m4_include(sweep/points.h)
#endif /* WITH_POINTS */
m4_include(sweep/trace.h)
m4_include(sweep/storage.h)
m4_include(sweep/wave.h)
#if WITH_LEANING
m4_include(sweep/leaning.h)
#endif /* WITH_LEANING */
m4_include(sweep/cost.h)
m4_include(sweep/steps.h)
