/* What the files of the individual cases share. */
#ifndef STG_CASE_PARTS_H
#define STG_CASE_PARTS_H

#include "lib/comm/comm.h"
#include "reference/box.h"
#include "reference/medium.h"
#include "reference/spectral.h"

#include <complex.h>

enum {
    STG_WAVE_HARMONICS = 128
};

typedef struct {
    double vector[3], number;                   /* the gradient of the phase, and its length */
    double slowest, fastest;                    /* signal speeds */
    int harmonics;                              /* how many of the following matter */
    double complex density[STG_WAVE_HARMONICS]; /* Fourier coefficients of the first profile */
} stg_wave;

typedef struct stg_case {
    const stg_comm *comm; /* the grid's */
    stg_box box;
    stg_medium medium;
    double time, default_end, shock_time;
    bool exact, exact_tracer;       /* until the shock time */
    stg_flow_function *closed_form; /* its context is the case */
    stg_spectral *spectral;         /* if not NULL, takes over from the closed form after time 0 */
    stg_wave wave;
    double (*bottom)(const double position[3]); /* or NULL */
    double coriolis;
    double root;       /* of the equation that the case has to solve */
    double discharge;  /* along x, through open sides beyond which the level is 1 */
    double bore_until; /* if positive, the solution has a bore, and ends when a wave meets a wall */
} stg_case;

/* Each completes a case that has its box and medium. */
stg_status stg_wave_prepare(stg_case *self, stg_error *error);
stg_status stg_pulse_prepare(stg_case *self, stg_error *error);
stg_status stg_vortex_prepare(stg_case *self, stg_error *error);
stg_status stg_seiche_prepare(stg_case *self, stg_error *error);
stg_status stg_sloshing_prepare(stg_case *self, stg_error *error);
stg_status stg_eddy_prepare(stg_case *self, stg_error *error);
stg_status stg_bump_prepare(stg_case *self, stg_error *error);
stg_status stg_dam_break_prepare(stg_case *self, stg_error *error);

#endif
