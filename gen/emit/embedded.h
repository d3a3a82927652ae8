/* The files that the build puts inside the generator. */
#ifndef GEN_EMIT_EMBEDDED_H
#define GEN_EMIT_EMBEDDED_H

typedef struct {
    const char *name; /* relative to templates/ for a template, else to the checkout */
    const unsigned char *content;
} embedded_file;

/* Ends with a null name. */
extern const embedded_file embedded_files[];

#endif
