#include "language/check.h"

#include "graph/blind.h"
#include "graph/mirrors.h"
#include "language/builtins.h"
#include "language/declarations.h"
#include "language/expressions.h"
#include "language/functions.h"
#include "language/pointwise.h"

#include <stdlib.h>

/* A later `let` may take the name of an earlier one. */
static void check_let(scope *s, const statement *let)
{
    const value v = value_of_let(s, let);
    symbol *named_value = find_symbol(s, let->name);
    if (!named_value || named_value->member || named_value->function) {
        require_new_name(s, let->name);
        named_value = &s->symbol[s->symbols++];
    }
    *named_value = (symbol){.name = let->name, .value = v};
}

static symbol *field_named(scope *s, const token *name, const char *purpose)
{
    symbol *found = symbol_of(s, name);
    if (!found->member || found->member->kind != MEMBER_FIELD)
        refuse(s->source, name->at, "only a field can be %s, and '%.*s' is a %s", purpose,
               SPELLING(name), kind_of(found));
    found->member->is_used = true;
    return found;
}

static void check_swap(scope *s, const statement *swap)
{
    if (swap->names != 2)
        refuse(s->source, swap->verb->at, "'swap' takes two fields");
    symbol *a = field_named(s, swap->name, "swapped"),
           *b = field_named(s, swap->name + 2, "swapped");
    if (a == b)
        refuse(s->source, swap->name[2].at, "a field cannot be swapped with itself");
    if (a->member->faces != b->member->faces) {
        text first = {0}, second = {0};
        add_place(&first, a->member->faces);
        add_place(&second, b->member->faces);
        refuse(s->source, swap->verb->at, "'swap' needs one place, but '%s' lies %s and '%s' %s",
               a->member->name, first.data, b->member->name, second.data);
    }
    if (a->member->region != b->member->region)
        refuse(s->source, swap->verb->at,
               "'swap' needs one region, but '%s' and '%s' differ in theirs", a->member->name,
               b->member->name);
    swap_parities(s->program->step, a->array, b->array);
    const int array = a->array;
    a->array = b->array;
    b->array = array;
}

static action_kind read_total(scope *s, const statement *assignment)
{
    const tree *call = assignment->value;
    if (call->kind != TREE_CALL || !token_is_among(call->token, TOTAL_FUNCTIONS) ||
        function_called(s, call->token))
        refuse(s->source, start_of(call),
               "a total is sum(VALUE), largest(VALUE) or smallest(VALUE); put any factor inside");
    require_arguments(s, call, call->operands, 1, 1, "VALUE");
    return token_is(call->token, "sum")       ? SUM
           : token_is(call->token, "largest") ? LARGEST
                                              : SMALLEST;
}

/* A pass needs an array to go through, so a uniform value is made to look at the positions. */
static expr in_every_cell(step *whole, expr e)
{
    return e->uniform ? if_less(step_coordinate(whole, 0, HOLDS_POSITIONS),
                                constant(whole->graph, 0), e, e)
                      : e;
}

/* Of a receiver or a total. */
static void check_output(scope *s, const statement *assignment, member *output)
{
    const bool is_total = output->kind == MEMBER_TOTAL;
    if (!token_is(assignment->verb, "="))
        refuse(s->source, assignment->verb->at, "a %s is set with '='", member_kinds[output->kind]);
    if (output->is_used)
        refuse(s->source, assignment->name->at,
               "'%s' has one value for each step, and is already recorded", output->name);
    if (assignment->region && !is_total)
        refuse(s->source, assignment->region[-1].at, "a receiver has its points, and no 'in'");
    output->is_used = true;
    const action_kind kind = is_total ? read_total(s, assignment) : RECORD;
    const value v = evaluate(s, is_total ? assignment->value->operand[0] : assignment->value);
    expr node = node_of(s, v, assignment->verb);
    step_act(s->program->step,
             (action){.kind = kind,
                      .array = -1,
                      .list = output->number,
                      .within = {region_named(s, assignment->region)},
                      .faces = v.place == ANY_PLACE ? 0 : kernel_axes(s->dim, (unsigned)v.place),
                      .value = is_total ? in_every_cell(s->program->step, node) : node});
}

static void check_assignment(scope *s, const statement *assignment)
{
    member *target = symbol_of(s, assignment->name)->member;
    if (target && (target->kind == MEMBER_RECEIVER || target->kind == MEMBER_TOTAL)) {
        check_output(s, assignment, target);
        return;
    }
    const token *verb = assignment->verb;
    const symbol *field = field_named(s, assignment->name, "assigned to");
    action a = {.array = field->array, .within = {region_named(s, assignment->region)}};
    value place = {.place = (int)field->member->faces}, v = evaluate_any(s, assignment->value);
    if (v.source && token_is_among(verb, "+= -= ")) {
        a.kind = INJECT;
        a.list = v.source->number;
        v.source = NULL;
    }
    require_plain(s, v, assignment->value);
    meet(s, &place, &v, verb);
    if (a.kind == INJECT && token_is(verb, "-="))
        v = negation(s, verb, v);
    if (a.kind == ASSIGN && !token_is(verb, "="))
        v = arithmetic(s, verb, value_of_name(s, assignment->name), v);
    a.value = node_of(s, v, verb);
    a.value = a.kind == INJECT && is_constant(a.value, 1) ? NULL : a.value;
    step_act(s->program->step, a);
}

static void check_statement(scope *s, const statement *each)
{
    static void (*const checks[])(scope *,
                                  const statement *) = {[STATEMENT_DECLARATION] = check_declaration,
                                                        [STATEMENT_LET] = check_let,
                                                        [STATEMENT_SWAP] = check_swap,
                                                        [STATEMENT_MIRROR] = check_mirror,
                                                        [STATEMENT_DEF] = define_function,
                                                        [STATEMENT_ASSIGNMENT] = check_assignment};
    s->target = each->name;
    checks[each->kind](s, each);
}

static void finish(const scope *s, const syntax *parsed)
{
    step *whole = s->program->step;
    bool acts = false, has_mirrors = false;
    for (int i = 0; i < whole->actions; i++)
        acts |= whole->action[i].kind != MIRROR;
    if (!acts)
        refuse(s->source, parsed->tokens->at,
               "the program does nothing to its arrays: it has no assignment");
    for (const symbol *each = s->symbol; each < s->symbol + s->symbols; each++) {
        has_mirrors |= each->mirrored != 0;
        if (each->member && !each->member->is_used)
            warn_at(s->source, each->name->at, "'%s' is never used", each->member->name);
        if (each->member && each->member->kind == MEMBER_FIELD)
            whole->array[each->member->number].next = each->array;
    }
    whole->unclosed[ONE_SIDED] = 7;
    finish_mirrors(whole, has_mirrors);
    find_blind_derivatives(whole);
}

program *check_program(const source *written, const syntax *parsed, int dim, int order,
                       real_type type, mpq_srcptr band)
{
    program *p = allocate(1, sizeof *p);
    p->graph = graph_as_written(type);
    p->step = step_new(p->graph, dim, 0);
    p->order = p->step->points = order;
    p->band = band;
    p->step_input = -1;
    add_parity(p->step, "even", 0, 0, 1);
    scope *s = allocate(1, sizeof *s);
    s->source = written;
    s->program = p;
    s->dim = dim;
    reserve_arrays(s, parsed);
    for (int i = 0; i < parsed->statements; i++)
        check_statement(s, &parsed->statement[i]);
    finish(s, parsed);
    scope_free(s);
    return p;
}

void program_free(program *p)
{
    step_free(p->step);
    graph_free(p->graph);
    free(p);
}
