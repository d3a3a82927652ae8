/* The pointwise factors through which a curvilinear grid enters the kernels (docs/method.md). */
#ifndef STG_FACTORS_H
#define STG_FACTORS_H

/* Indices into the table of factors. a and b are index axes, and c is a Cartesian component. */
enum {
    STG_CELL_INVERSE = 0,  /* 1 / Vc */
    STG_FACE_INVERSE = 1,  /* + b:               1 / Vf_b */
    STG_FLUX = 4,          /* + 3 a + b:         m_ab, on a-faces */
    STG_FRAME = 13,        /* + 3 b + c:         r_b[c], on b-faces */
    STG_FRAME_WEIGHT = 22, /* + b:               w_b, on b-faces */
    STG_MU_INVERSE = 25,   /* 1 / mu */
    STG_DUAL = 26,         /* + 9 a + 3 b + c:   H_a[c, b], on a-faces */
    /* These exist only where a solver asks for them. */
    STG_NORMAL = 53,        /* + 3 a + c:         S_a[c], on a-faces */
    STG_BOTTOM_HEIGHT = 62, /* at the centres; this one and the next are given, not derived */
    STG_ROTATION = 63,      /* f, at the centres, with the sign of the grid's handedness */
    STG_FACTORS = 64
};

#endif
