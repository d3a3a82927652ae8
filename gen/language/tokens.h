/* Cuts a program into names, numbers, signs and the ends of statements. */
#ifndef GEN_LANGUAGE_TOKENS_H
#define GEN_LANGUAGE_TOKENS_H

#include "language/source.h"

#include <stdbool.h>

enum {
    MAX_NAME = 31,
    MAX_NUMBER = 400
};

typedef enum {
    TOKEN_NAME,
    TOKEN_NUMBER,
    TOKEN_SIGN,
    TOKEN_END_OF_STATEMENT,
    TOKEN_END_OF_FILE
} token_kind;

typedef struct {
    token_kind kind;
    const char *at; /* in the source */
    int length;
} token;

/* For printf("%.*s"). */
#define SPELLING(t) (t)->length, (t)->at

/* The last is TOKEN_END_OF_FILE. Free them with free(). */
token *read_tokens(const source *s);

bool token_is(const token *t, const char *spelling);

/* `spellings` has a space after each. */
bool token_is_among(const token *t, const char *spellings) __attribute__((nonnull));

#endif
