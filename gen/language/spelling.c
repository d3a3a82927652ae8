#include "language/spelling.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static const char members[] = "cells spacing ends steps ";

/* Keywords, and the standard headers' macros and types that a user's code is likely to have seen.
 */
static const char reserved[] =
    "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t "
    "char32_t class co_await co_return co_yield compl concept const const_cast consteval constexpr "
    "constinit continue decltype default delete do double dynamic_cast else enum explicit export "
    "extern false float for friend goto if inline int long mutable namespace new noexcept not "
    "not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires "
    "restrict return short signed sizeof static static_assert static_cast struct switch template "
    "this thread_local throw true try typedef typeid typename typeof typeof_unqual union unsigned "
    "using virtual void volatile wchar_t while xor xor_eq "
    "complex imaginary noreturn errno stdin stdout stderr math_errhandling linux unix i386 "
    "size_t ptrdiff_t I NULL EOF BUFSIZ NAN INFINITY HUGE_VAL EDOM ERANGE RAND_MAX NDEBUG "
    "EXIT_SUCCESS EXIT_FAILURE M_PI M_E M_SQRT2 INT_MAX INT_MIN SIZE_MAX DBL_MAX DBL_MIN "
    "DBL_EPSILON FLT_MAX FLT_MIN FLT_EPSILON ";

static int least(int a, int b)
{
    return a < b ? a : b;
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The fewest letters to insert, drop, change or exchange with the next. Case is free. */
static int distance(const char *a, int a_length, const char *b, int b_length)
{
    int d[MAX_NAME + 1][MAX_NAME + 1] = {{0}};
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            d[i][j] = i + j;
            if (i > 0 && j > 0)
                d[i][j] = least(least(d[i - 1][j], d[i][j - 1]) + 1,
                                d[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                d[i][j] = least(d[i][j], d[i - 2][j - 2] + 1);
        }
    }
    return d[a_length][b_length];
}

/* The nearest word that is less than `best` away, if there is one. */
static token nearest_word(const token *name, const char *known, int best)
{
    token nearest = {0};
    for (const char *word = known; *word; word += strcspn(word, " ") + 1) {
        const int length = (int)strcspn(word, " ");
        const int far = distance(name->at, name->length, word, length);
        if (far < best) {
            best = far;
            nearest = (token){TOKEN_NAME, word, length};
        }
    }
    return nearest;
}

static int tolerated_distance(const token *name)
{
    return name->length == 1 ? 1 : (name->length + 2) / 3 + 1;
}

void refuse_unknown(const source *s, const token *name, const char *what, const char *known)
{
    const token nearest = nearest_word(name, known, tolerated_distance(name));
    if (nearest.at)
        refuse(s, name->at, "unknown %s '%.*s'; did you mean '%.*s'?", what, SPELLING(name),
               SPELLING(&nearest));
    refuse(s, name->at, "unknown %s '%.*s'", what, SPELLING(name));
}

void refuse_unknown_function(const source *s, const token *name, const char *known)
{
    static const char others[] = "tan sinh cosh sinc cot exp2 log2 div inf ";
    const token nearest =
        nearest_word(name, known, name->length < 6 ? 2 : tolerated_distance(name));
    if (nearest.at && same_letter(*nearest.at, *name->at) && !token_is_among(name, others))
        refuse_unknown(s, name, "function", known);
    refuse(s, name->at, "unknown function '%.*s'; write it with 'def', or use one of: %.*s",
           SPELLING(name), (int)strlen(known) - 1, known);
}

bool differ_only_in_case(const token *a, const token *b)
{
    return a->length == b->length && strncasecmp(a->at, b->at, (size_t)a->length) == 0;
}

void require_member_name(const source *s, const token *name)
{
    for (const char *word = members; *word; word += strcspn(word, " ") + 1)
        if (differ_only_in_case(name, &(token){TOKEN_NAME, word, (int)strcspn(word, " ")}))
            refuse(s, name->at, "'%.*s' is reserved for the emitted function; choose another name",
                   SPELLING(name));
    bool has_two_underscores = false;
    for (int i = 1; i < name->length; i++)
        has_two_underscores |= name->at[i - 1] == '_' && name->at[i] == '_';
    if (has_two_underscores || token_is_among(name, reserved))
        refuse(s, name->at, "'%.*s' is reserved in C or C++; choose another name", SPELLING(name));
}
