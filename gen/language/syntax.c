#include "language/syntax.h"

#include "language/spelling.h"

#include <stdlib.h>

typedef struct {
    const source *source;
    const token *next;
    int nesting;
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
    if (!token_is(p->next, "order"))
        refuse(p->source, p->next->at, "the only argument with a name is 'order'");
    tree *order = new_tree(TREE_ORDER, p->next);
    p->next += 2;
    return with_operand(p, order, parse_expression(p));
}

static tree *parse_arguments(parser *p, tree *t, const char *closing, const char *what)
{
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

static tree *parse_expression(parser *p)
{
    return parse_chain(p, "< > <= >= == != ", parse_sum);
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
    else if (p->next->kind != TOKEN_END_OF_STATEMENT)
        expected(p, "',', 'at', 'along' or the end of the line");
    return s;
}

static statement parse_assignment(parser *p, bool is_let)
{
    statement s = {.kind = is_let ? STATEMENT_LET : STATEMENT_ASSIGNMENT, .names = 1};
    if (!is_let && token_is_among(p->next, "+ - * / "))
        refuse(p->source, p->next->at, "to go on with a statement, end the line before in the '%c'",
               *p->next->at);
    s.name = expect_name(p, is_let ? "a name" : "a declaration or a statement");
    s.verb = accept(p, is_let ? "= " : "= += -= *= /= ");
    if (!s.verb && !is_let && p->next->kind == TOKEN_NAME)
        refuse_unknown(p->source, s.name, "keyword", DECLARATIONS "let swap ");
    if (!s.verb && token_is(p->next, "["))
        refuse(p->source, p->next->at, "a statement assigns to a whole field, with no offsets");
    if (!s.verb)
        expected(p, is_let ? "'='" : "'=', '+=', '-=', '*=' or '/='");
    s.value = parse_expression(p);
    if (token_is(p->next, ",") && p->next[-1].kind == TOKEN_NUMBER)
        refuse(p->source, p->next->at, "a number has a decimal point, not a comma");
    return s;
}

static statement parse_statement(parser *p)
{
    const token *first = p->next;
    statement s;
    if (accept(p, DECLARATIONS))
        s = parse_declaration(p, first);
    else if (accept(p, "swap "))
        s = parse_names(p, STATEMENT_SWAP, first);
    else
        s = parse_assignment(p, accept(p, "let "));
    if (p->next->kind != TOKEN_END_OF_STATEMENT)
        expected(p, s.value ? "an operator or the end of the line" : "the end of the line");
    p->next++;
    return s;
}

syntax parse(const source *s)
{
    syntax parsed = {read_tokens(s), 0, allocate(MAX_STATEMENTS, sizeof(statement))};
    parser p = {s, parsed.tokens, 0};
    while (p.next->kind != TOKEN_END_OF_FILE) {
        if (parsed.statements == MAX_STATEMENTS)
            refuse(s, p.next->at, "a program may have at most %d statements", MAX_STATEMENTS);
        parsed.statement[parsed.statements++] = parse_statement(&p);
    }
    return parsed;
}

static void tree_free(tree *t)
{
    for (int i = 0; i < t->operands; i++)
        tree_free(t->operand[i]);
    free(t->operand);
    free(t);
}

void syntax_free(syntax *parsed)
{
    for (int i = 0; i < parsed->statements; i++)
        if (parsed->statement[i].value)
            tree_free(parsed->statement[i].value);
    free(parsed->statement);
    free(parsed->tokens);
}

const char *start_of(const tree *t)
{
    return t->kind == TREE_OPERATION || t->kind == TREE_NEIGHBOUR ? start_of(t->operand[0])
                                                                  : t->token->at;
}

static void add_tree(text *out, const tree *t)
{
    const int leading = t->kind == TREE_OPERATION || t->kind == TREE_NEIGHBOUR;
    text_add(out, "%s", t->kind == TREE_OPERATION || t->kind == TREE_NEGATION ? "(" : "");
    if (leading)
        add_tree(out, t->operand[0]);
    text_add(out, t->kind == TREE_OPERATION ? " %.*s " : "%.*s", SPELLING(t->token));
    text_add(out, "%s", t->kind == TREE_CALL ? "(" : t->kind == TREE_ORDER ? "=" : "");
    for (int i = leading; i < t->operands; i++) {
        text_add(out, "%s", i > leading ? ", " : "");
        add_tree(out, t->operand[i]);
    }
    if (t->operands && t->kind != TREE_ORDER)
        text_add(out, "%s", t->kind == TREE_NEIGHBOUR ? "]" : ")");
}

void add_syntax(text *out, const syntax *parsed)
{
    for (const statement *s = parsed->statement; s < parsed->statement + parsed->statements; s++) {
        if (s->value) {
            text_add(out, "%s%.*s %.*s ", s->kind == STATEMENT_LET ? "let " : "", SPELLING(s->name),
                     SPELLING(s->verb));
            add_tree(out, s->value);
        }
        for (const token *t = s->verb; !s->value && t->kind != TOKEN_END_OF_STATEMENT; t++)
            text_add(out, "%s%.*s", t == s->verb || token_is(t, ",") ? "" : " ", SPELLING(t));
        text_add(out, "\n");
    }
}
