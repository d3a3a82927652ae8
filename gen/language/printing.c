#include "language/printing.h"

static void add_tree(text *out, const tree *t)
{
    const int leading = t->kind == TREE_OPERATION || t->kind == TREE_NEIGHBOUR;
    text_add(out, "%s", t->kind == TREE_OPERATION || t->kind == TREE_NEGATION ? "(" : "");
    if (leading)
        add_tree(out, t->operand[0]);
    text_add(out, t->kind == TREE_OPERATION ? " %.*s " : "%.*s", SPELLING(t->token));
    text_add(out, "%s", t->kind == TREE_CALL ? "(" : t->kind == TREE_OPTION ? "=" : "");
    text_add(out, "%s", t->kind == TREE_NEGATION && token_is(t->token, "not") ? " " : "");
    for (int i = leading; i < t->operands; i++) {
        text_add(out, "%s", i > leading ? ", " : "");
        add_tree(out, t->operand[i]);
    }
    if (t->kind > TREE_NAME && t->kind != TREE_OPTION)
        text_add(out, "%s", t->kind == TREE_NEIGHBOUR ? "]" : ")");
}

static void add_line_as_written(text *out, const token *first)
{
    for (const token *t = first; t->kind != TOKEN_END_OF_STATEMENT; t++) {
        const bool touches = t == first || token_is_among(t, ", . ") || token_is(t - 1, ".");
        text_add(out, "%s%.*s", touches ? "" : " ", SPELLING(t));
    }
}

static void add_statement(text *out, const statement *s)
{
    if (s->kind == STATEMENT_DEF) {
        text_add(out, "def ");
        add_tree(out, s->head);
        text_add(out, "\n");
        for (int i = 0; i < s->lets; i++)
            add_statement(out, &s->let[i]);
        text_add(out, "return ");
        add_tree(out, s->value);
    } else if (s->kind == STATEMENT_LET || s->kind == STATEMENT_ASSIGNMENT) {
        text_add(out, "%s%.*s %.*s ", s->kind == STATEMENT_LET ? "let " : "", SPELLING(s->name),
                 SPELLING(s->verb));
        add_tree(out, s->value);
        if (s->region)
            text_add(out, " in %.*s", SPELLING(s->region));
    } else {
        add_line_as_written(out, s->verb);
    }
    text_add(out, "\n");
}

void add_syntax(text *out, const syntax *parsed)
{
    for (int i = 0; i < parsed->statements; i++)
        add_statement(out, &parsed->statement[i]);
}
