#include "language/tokens.h"

#include <string.h>

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

bool token_is(const token *t, const char *spelling)
{
    return (size_t)t->length == strlen(spelling) && !memcmp(t->at, spelling, (size_t)t->length);
}

bool token_is_among(const token *t, const char *spellings)
{
    for (const char *word = spellings; *word; word += strcspn(word, " ") + 1)
        if (strcspn(word, " ") == (size_t)t->length && !memcmp(t->at, word, (size_t)t->length))
            return true;
    return false;
}

/* Text that was pasted from a page often has no-break spaces. */
static const char *skip_blanks(const char *c)
{
    for (;; c += 2) {
        c += strspn(c, " \t\f\v");
        if (strncmp(c, "\xC2\xA0", 2) != 0)
            return *c == '#' ? c + strcspn(c, "\n") : c;
    }
}

static token read_name(const source *s, const char *c)
{
    const size_t length = strspn(c, LETTERS DIGITS);
    if (length > MAX_NAME)
        refuse(s, c, "a name may have at most %d characters", MAX_NAME);
    if (*c == '_')
        refuse(s, c, "a name starts with a letter");
    return (token){TOKEN_NAME, c, (int)length};
}

static size_t exponent_length(const char *c)
{
    const size_t sign = c[1] == '+' || c[1] == '-', digits = strspn(c + 1 + sign, DIGITS);
    return digits ? 1 + sign + digits : 0;
}

static token read_number(const source *s, const char *start)
{
    const char *c = start + strspn(start, DIGITS);
    if (*c == '.')
        c += 1 + strspn(c + 1, DIGITS);
    if (*c == 'e' || *c == 'E')
        c += exponent_length(c);
    if (c - start > MAX_NUMBER)
        refuse(s, start, "a number may have at most %d characters", MAX_NUMBER);
    if ((*c == 'd' || *c == 'D') && exponent_length(c))
        refuse(s, c, "write an exponent with 'e'; --type decides the precision");
    if (*c == '.' || strspn(c, LETTERS))
        refuse(s, c, "the number %.*s ends here; a product needs a '*'", (int)(c - start), start);
    return (token){TOKEN_NUMBER, start, (int)(c - start)};
}

static _Noreturn void refuse_character(const source *s, const char *c)
{
    static const struct {
        const char *character, *advice;
    } known[] = {
        {";", "write one statement a line, with no ';'"},
        {"\\", "a line goes on when it ends in an operator or inside brackets, with no '\\'"},
        {"!", "conditions are negated by 'not', and a remark follows a '#'"},
        {"%", "write a remainder as mod(a, b)"},
        {"&", "join conditions with 'and'"},
        {"|", "join conditions with 'or'"},
        {"\xE2\x88\x92", "this is a typographic minus; write '-'"},
        {"\xE2\x80\x93", "this is a dash; write '-'"},
        {"\xC3\x97", "write a product with '*'"},
        {"\xC2\xB7", "write a product with '*'"}};
    for (int i = 0; i < COUNT(known); i++)
        if (!strncmp(c, known[i].character, strlen(known[i].character)))
            refuse(s, c, "%s", known[i].advice);
    if (*c > ' ' && *c < 0x7F)
        refuse(s, c, "unexpected '%c'", *c);
    refuse(s, c, "unexpected byte 0x%02X; outside comments, a program is plain ASCII",
           (unsigned char)*c);
}

static bool starts_line(const source *s, const char *c)
{
    while (c > s->content.data && (c[-1] == ' ' || c[-1] == '\t'))
        c--;
    return c == s->content.data || c[-1] == '\n';
}

static token read_token(const source *s, const char *c)
{
    if (*c == '\n')
        return (token){TOKEN_END_OF_STATEMENT, c, 1};
    if (strspn(c, LETTERS))
        return read_name(s, c);
    if (strspn(c + (*c == '.'), DIGITS))
        return read_number(s, c);
    const token pair = {TOKEN_SIGN, c, 2};
    if (token_is(&pair, "/*") || (starts_line(s, c) && (token_is(&pair, "//") || strchr("%!", *c))))
        refuse(s, c, "a comment starts with '#'");
    if (token_is(&pair, "//"))
        refuse(s, c, "write a whole quotient as floor(a / b); a remark follows a '#'");
    if (token_is_among(&pair, "** += -= *= /= <= >= == != "))
        return pair;
    if (!strchr("+-*/^=<>,()[].:", *c))
        refuse_character(s, c);
    return (token){TOKEN_SIGN, c, 1};
}

token *read_tokens(const source *s)
{
    token *tokens = allocate(s->content.length + 1, sizeof *tokens), *next = tokens;
    const token *outermost = NULL;
    int brackets = 0;
    for (const char *c = skip_blanks(s->content.data); *c;) {
        *next = read_token(s, c);
        c = skip_blanks(c + next->length);
        const bool is_open = next == tokens || brackets > 0 ||
                             next[-1].kind == TOKEN_END_OF_STATEMENT ||
                             (next[-1].kind == TOKEN_SIGN && !token_is_among(&next[-1], ") ] "));
        if (token_is_among(next, "( [ ") && brackets++ == 0)
            outermost = next;
        brackets -= brackets > 0 && token_is_among(next, ") ] ");
        next += next->kind != TOKEN_END_OF_STATEMENT || !is_open;
    }
    if (brackets > 0)
        refuse(s, outermost->at, "this '%c' is never closed", *outermost->at);
    const char *end = next > tokens ? next[-1].at + (next[-1].kind == TOKEN_SIGN) * next[-1].length
                                    : s->content.data;
    *next = (token){TOKEN_END_OF_FILE, end, 0};
    return tokens;
}
