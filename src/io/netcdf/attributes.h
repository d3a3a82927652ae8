/* The names and attributes in a NetCDF file, however they are stored. Leader only. */
#ifndef STG_IO_NETCDF_ATTRIBUTES_H
#define STG_IO_NETCDF_ATTRIBUTES_H

#include "io/netcdf/dataset.h"

typedef struct {
    char text[2 * NC_MAX_NAME];
} stg_words;

/* Characters or strings, without the blanks around them. Empty if there is no such text. */
stg_words stg_attribute_text(int file, int variable, const char *name);

/* The ends of the grid, if this is a file of ours that has any; else empty. */
stg_words stg_stated_ends(int file);

/* Numbers, or text that spells them. Returns their count, or -1 if it is neither or has no room. */
int stg_attribute_numbers(int file, int variable, const char *name, int room, double *values);

stg_words stg_variable_name(int file, int variable);
stg_words stg_dimension_name(int file, int dimension);

int stg_variable_count(int file);
int stg_variable_id(int file, const char *name); /* -1 if there is none */

enum {
    STG_VARIABLE_RANK = 8
};

/* Returns the rank, or 0 if it is above STG_VARIABLE_RANK. */
int stg_variable_dimensions(int file, int variable, int dimensions[STG_VARIABLE_RANK]);

size_t stg_dimension_length(int file, int dimension);

/* The n-th of some words that spaces or commas separate; empty past the last. */
stg_words stg_word_at(const char *words, int n);

#endif
