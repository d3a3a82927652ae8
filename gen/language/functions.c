#include "language/functions.h"

#include "language/builtins.h"
#include "language/operands.h"
#include "language/spelling.h"

#include <stdlib.h>

/* A value's name does not hide a function of the language: `parameter sign` leaves sign(). */
const symbol *function_called(scope *s, const token *name)
{
    const symbol *found = find_symbol(s, name);
    if (found && found->function && found->name->at < name->at)
        return found;
    if (token_is_among(name, BUILT_IN_FUNCTIONS))
        return NULL;
    if (found)
        refuse(s->source, name->at,
               "'%.*s' is not a function; a product needs a '*', and a neighbour square brackets",
               SPELLING(name));
    text known = {0};
    text_add(&known, BUILT_IN_FUNCTIONS);
    for (const symbol *each = s->symbol; each < s->symbol + s->symbols; each++)
        if (each->function)
            text_add(&known, "%.*s ", SPELLING(each->name));
    refuse_unknown_function(s->source, name, known.data);
}

/* The names of one call. */
typedef struct {
    symbol *local;
    int locals;
} frame;

static symbol *new_locals(const statement *function)
{
    return allocate((size_t)function->head->operands + (size_t)function->lets, sizeof(symbol));
}

/* Returns the frame that was in use. */
static frame use_frame(scope *s, frame next)
{
    const frame before = {s->local, s->locals};
    s->local = next.local;
    s->locals = next.locals;
    return before;
}

static void add_local_name(scope *s, const token *name)
{
    if (token_is_among(name, KEYWORDS RESERVED_FUNCTIONS "pi "))
        refuse(s->source, name->at, "'%.*s' is reserved; choose another name", SPELLING(name));
    s->local[s->locals++] = (symbol){.name = name};
}

/* So a function that is never called is checked too, and none can call a later one. */
static void check_names(scope *s, const statement *function, const tree *t)
{
    if (t->kind == TREE_CALL && is_same_name(t->token, function->name))
        refuse(s->source, t->token->at,
               "'%.*s' calls itself, and recursion is not allowed: each call is written out",
               SPELLING(t->token));
    if (t->kind == TREE_CALL)
        function_called(s, t->token);
    if (t->kind == TREE_NAME && !token_is_among(t->token, "x y z pi step " BUILT_IN_FUNCTIONS))
        symbol_of(s, t->token);
    for (int i = 0; i < t->operands; i++)
        check_names(s, function, t->operand[i]);
}

void define_function(scope *s, const statement *function)
{
    require_new_name(s, function->name);
    const frame outer = use_frame(s, (frame){new_locals(function), 0});
    for (int i = 0; i < function->head->operands; i++) {
        const tree *argument = function->head->operand[i];
        if (argument->kind != TREE_NAME)
            refuse(s->source, start_of(argument), "expected the name of an argument");
        for (int k = 0; k < i; k++)
            if (is_same_name(s->local[k].name, argument->token))
                refuse(s->source, argument->token->at, "two arguments have the name '%.*s'",
                       SPELLING(argument->token));
        add_local_name(s, argument->token);
    }
    for (int i = 0; i < function->lets; i++) {
        check_names(s, function, function->let[i].value);
        add_local_name(s, function->let[i].name);
    }
    check_names(s, function, function->value);
    free(use_frame(s, outer).local);
    s->symbol[s->symbols++] = (symbol){.name = function->name, .function = function};
}

static void require_all_arguments(const scope *s, const tree *head, const tree *call)
{
    if (call->operands == head->operands)
        return;
    text names = {0};
    for (int i = 0; i < head->operands; i++)
        text_add(&names, "%s%.*s", i ? ", " : "", SPELLING(head->operand[i]->token));
    refuse(s->source, call->token->at, "write %.*s(%s)", SPELLING(call->token),
           text_string(&names));
}

value call_function(scope *s, const statement *function, const tree *call)
{
    require_all_arguments(s, function->head, call);
    symbol *local = new_locals(function);
    for (int i = 0; i < call->operands; i++) {
        local[i] = (symbol){.name = function->head->operand[i]->token,
                            .value = evaluate_any(s, call->operand[i])};
        local[i].value.axis = axis_of_tree(s, call->operand[i]);
    }
    const frame outer = use_frame(s, (frame){local, call->operands});
    if (++s->calls > MAX_NESTING)
        refuse(s->source, call->token->at, "nested more than %d deep", MAX_NESTING);
    for (int i = 0; i < function->lets; i++) {
        const statement *let = &function->let[i];
        local[s->locals] = (symbol){.name = let->name, .value = value_of_let(s, let)};
        s->locals++;
    }
    const value result = evaluate_any(s, function->value);
    s->calls--;
    free(use_frame(s, outer).local);
    return result;
}
