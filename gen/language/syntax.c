#include "language/syntax.h"

#include "language/spelling.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const source *source;
    const token *next;
    int nesting, statements;
    bool not_is_name; /* since a `let` has taken it */
} parser;

static tree *parse_expression(parser *p);
static tree *parse_signed(parser *p);

static _Noreturn void expected(const parser *p, const char *what)
{
    const token *t = p->next;
    if (t->kind >= TOKEN_END_OF_STATEMENT)
        refuse(p->source, t->at, "expected %s, but the %s ends", what,
               t->kind == TOKEN_END_OF_FILE ? "file" : "line");
    refuse(p->source, t->at, "expected %s, not '%.*s'", what, SPELLING(t));
}

static const token *accept(parser *p, const char *spellings)
{
    return token_is_among(p->next, spellings) ? p->next++ : NULL;
}

static const token *expect_name(parser *p, const char *what)
{
    if (p->next->kind != TOKEN_NAME)
        expected(p, what);
    return p->next++;
}

static tree *new_tree(tree_kind kind, const token *t)
{
    tree *made = allocate(1, sizeof *made);
    *made = (tree){.kind = kind, .token = t, .depth = 1};
    return made;
}

static tree *with_operand(const parser *p, tree *t, tree *operand)
{
    t->operand = reallocate(t->operand, (size_t)t->operands + 1, sizeof(tree *));
    t->operand[t->operands++] = operand;
    t->depth = operand->depth >= t->depth ? operand->depth + 1 : t->depth;
    if (t->depth > MAX_DEPTH)
        refuse(p->source, t->token->at, "more than %d operations in a row", MAX_DEPTH);
    return t;
}

static tree *parse_argument(parser *p)
{
    if (p->next->kind != TOKEN_NAME || !token_is(p->next + 1, "="))
        return parse_expression(p);
    if (!token_is_among(p->next, "order band "))
        refuse(p->source, p->next->at,
               "the only arguments with a name are a stencil's 'order' and 'band'");
    tree *option = new_tree(TREE_OPTION, p->next);
    p->next += 2;
    return with_operand(p, option, parse_expression(p));
}

static tree *parse_arguments(parser *p, tree *t, const char *closing, const char *what)
{
    if (t->kind == TREE_CALL && accept(p, closing))
        return t;
    do
        with_operand(p, t, parse_argument(p));
    while (accept(p, ", "));
    if (!accept(p, closing))
        expected(p, what);
    return t;
}

static tree *parse_primary(parser *p)
{
    const token *t = p->next;
    if (accept(p, "( ")) {
        tree *inner = parse_expression(p);
        if (token_is(p->next, ",") && p->next[-1].kind == TOKEN_NUMBER)
            refuse(p->source, p->next->at, "a number has a decimal point, not a comma");
        if (!accept(p, ") "))
            expected(p, "an operator or ')'");
        return inner;
    }
    if (t->kind != TOKEN_NUMBER && t->kind != TOKEN_NAME)
        expected(p, "a value");
    p->next++;
    if (t->kind == TOKEN_NAME && accept(p, "( "))
        return parse_arguments(p, new_tree(TREE_CALL, t), ") ", "an operator, ',' or ')'");
    return new_tree(t->kind == TOKEN_NAME ? TREE_NAME : TREE_NUMBER, t);
}

static tree *operation(const parser *p, const token *sign, tree *left, tree *right)
{
    return with_operand(p, with_operand(p, new_tree(TREE_OPERATION, sign), left), right);
}

/* A power binds tighter than a sign before it, and groups from the right. */
static tree *parse_power(parser *p)
{
    tree *base = parse_primary(p);
    const token *bracket = accept(p, "[ ");
    if (bracket) {
        base = with_operand(p, new_tree(TREE_NEIGHBOUR, bracket), base);
        parse_arguments(p, base, "] ", "',' or ']'");
    }
    const token *sign = accept(p, "^ ** ");
    return sign ? operation(p, sign, base, parse_signed(p)) : base;
}

static tree *parse_signed(parser *p)
{
    if (p->nesting++ > MAX_NESTING)
        refuse(p->source, p->next->at, "nested more than %d deep", MAX_NESTING);
    const token *sign = accept(p, "+ - ");
    tree *t = sign ? parse_signed(p) : parse_power(p);
    p->nesting--;
    return sign && token_is(sign, "-") ? with_operand(p, new_tree(TREE_NEGATION, sign), t) : t;
}

static tree *parse_chain(parser *p, const char *signs, tree *(*parse_link)(parser *))
{
    tree *t = parse_link(p);
    for (const token *sign; (sign = accept(p, signs));)
        t = operation(p, sign, t, parse_link(p));
    return t;
}

static tree *parse_product(parser *p)
{
    return parse_chain(p, "* / ", parse_signed);
}

static tree *parse_sum(parser *p)
{
    return parse_chain(p, "+ - ", parse_product);
}

static tree *parse_negated(parser *p)
{
    const token *word = p->not_is_name ? NULL : accept(p, "not ");
    if (!word)
        return parse_chain(p, "< > <= >= == != ", parse_sum);
    if (p->nesting++ > MAX_NESTING)
        refuse(p->source, word->at, "nested more than %d deep", MAX_NESTING);
    tree *t = with_operand(p, new_tree(TREE_NEGATION, word), parse_negated(p));
    p->nesting--;
    return t;
}

static tree *parse_conjunction(parser *p)
{
    return parse_chain(p, "and ", parse_negated);
}

static tree *parse_expression(parser *p)
{
    return parse_chain(p, "or ", parse_conjunction);
}

static const token *parse_region(parser *p)
{
    return accept(p, "in ") ? expect_name(p, "a region") : NULL;
}

static statement parse_names(parser *p, statement_kind kind, const token *verb)
{
    statement s = {.kind = kind, .verb = verb, .name = p->next};
    do {
        expect_name(p, "a name");
        s.names++;
    } while (accept(p, ", "));
    return s;
}

static statement parse_declaration(parser *p, const token *verb)
{
    statement s = parse_names(p, STATEMENT_DECLARATION, verb);
    s.where = accept(p, "at along ");
    if (s.where)
        expect_name(p, "axes, as in 'at xy' or 'along x'");
    s.region = parse_region(p);
    if (!s.where && !s.region && p->next->kind != TOKEN_END_OF_STATEMENT)
        expected(p, "',', 'at', 'along', 'in' or the end of the line");
    return s;
}

static statement parse_mirror(parser *p, const token *verb)
{
    statement s = parse_names(p, STATEMENT_MIRROR, verb);
    s.parity = accept(p, "even odd = ");
    if (!s.parity)
        expected(p, "'even', 'odd' or '= VALUE'");
    s.value = token_is(s.parity, "=") ? parse_expression(p) : NULL;
    s.where = accept(p, "at ");
    for (bool has_more = s.where != NULL; has_more; has_more = accept(p, ", ") != NULL) {
        expect_name(p, "a side, as in 'x' or 'y.low'");
        if (accept(p, ". ") && !accept(p, "low high "))
            expected(p, "'low' or 'high'");
    }
    return s;
}

static statement parse_assignment(parser *p, bool is_let)
{
    statement s = {.kind = is_let ? STATEMENT_LET : STATEMENT_ASSIGNMENT, .names = 1};
    if (!is_let && token_is_among(p->next, "+ - * / "))
        refuse(p->source, p->next->at, "to go on with a statement, end the line before in the '%c'",
               *p->next->at);
    s.name = expect_name(p, is_let ? "a name" : "a declaration or a statement");
    if (!is_let && token_is(s.name, "return") && !token_is_among(p->next, "= += -= *= /= "))
        refuse(p->source, s.name->at,
               "'return' closes the body of a 'def', which has only 'let' lines");
    s.verb = accept(p, is_let ? "= " : "= += -= *= /= ");
    if (!s.verb && !is_let && p->next->kind == TOKEN_NAME)
        refuse_unknown(p->source, s.name, "keyword",
                       DECLARATIONS UNRESERVED_DECLARATIONS "let swap mirror def ");
    if (!s.verb && token_is(p->next, "["))
        refuse(p->source, p->next->at, "a statement assigns to a whole field, with no offsets");
    if (!s.verb)
        expected(p, is_let ? "'='" : "'=', '+=', '-=', '*=' or '/='");
    s.value = parse_expression(p);
    if (token_is(p->next, ",") && p->next[-1].kind == TOKEN_NUMBER)
        refuse(p->source, p->next->at, "a number has a decimal point, not a comma");
    s.region = parse_region(p);
    p->not_is_name |= is_let && token_is(s.name, "not");
    return s;
}

static void end_statement(parser *p, const statement *s)
{
    if (p->next->kind != TOKEN_END_OF_STATEMENT)
        expected(p, s->value ? "an operator or the end of the line" : "the end of the line");
    if (p->statements++ == MAX_STATEMENTS)
        refuse(p->source, s->name->at, "a program may have at most %d statements", MAX_STATEMENTS);
    p->next++;
}

static bool starts_body(const token *t)
{
    return token_is(t, "let") ||
           (token_is(t, "return") && memchr(t[-1].at, '\n', (size_t)(t->at - t[-1].at)) &&
            t[1].kind != TOKEN_END_OF_STATEMENT);
}

static statement parse_function(parser *p, const token *verb)
{
    statement s = {.kind = STATEMENT_DEF, .verb = verb, .name = p->next++, .names = 1};
    if (!accept(p, "( "))
        expected(p, "'(' and the function's arguments");
    s.head = parse_arguments(p, new_tree(TREE_CALL, s.name), ") ", "',' or ')'");
    const token *sign = accept(p, "= : ");
    if (!sign && p->next->kind != TOKEN_END_OF_STATEMENT)
        expected(p, "'=' or the end of the line");
    p->next += !sign;
    const bool has_body = !sign || token_is(sign, ":") || starts_body(p->next);
    while (accept(p, "let ")) {
        s.let = reallocate(s.let, (size_t)s.lets + 1, sizeof *s.let);
        s.let[s.lets] = parse_assignment(p, true);
        end_statement(p, &s.let[s.lets++]);
    }
    if (has_body && !accept(p, "return "))
        expected(p, "'let' or 'return' in the body of a function");
    s.value = parse_expression(p);
    return s;
}

static statement parse_statement(parser *p)
{
    const token *first = p->next;
    const bool precedes_name = first[1].kind == TOKEN_NAME;
    if (accept(p, precedes_name ? DECLARATIONS UNRESERVED_DECLARATIONS : DECLARATIONS))
        return parse_declaration(p, first);
    if (precedes_name && accept(p, "mirror "))
        return parse_mirror(p, first);
    if (precedes_name && accept(p, "def "))
        return parse_function(p, first);
    if (accept(p, "swap "))
        return parse_names(p, STATEMENT_SWAP, first);
    return parse_assignment(p, accept(p, "let "));
}

syntax parse(const source *s)
{
    syntax parsed = {read_tokens(s), 0, allocate(MAX_STATEMENTS + 1, sizeof(statement))};
    parser p = {.source = s, .next = parsed.tokens};
    while (p.next->kind != TOKEN_END_OF_FILE) {
        parsed.statement[parsed.statements] = parse_statement(&p);
        end_statement(&p, &parsed.statement[parsed.statements++]);
    }
    return parsed;
}

static void tree_free(tree *t)
{
    if (!t)
        return;
    for (int i = 0; i < t->operands; i++)
        tree_free(t->operand[i]);
    free(t->operand);
    free(t);
}

static void statements_free(statement *list, int count)
{
    for (int i = 0; i < count; i++) {
        tree_free(list[i].value);
        tree_free(list[i].head);
        statements_free(list[i].let, list[i].lets);
    }
    free(list);
}

void syntax_free(syntax *parsed)
{
    statements_free(parsed->statement, parsed->statements);
    free(parsed->tokens);
}

const char *start_of(const tree *t)
{
    return t->kind == TREE_OPERATION || t->kind == TREE_NEIGHBOUR ? start_of(t->operand[0])
                                                                  : t->token->at;
}
