#include "emit/table.h"

#include "emit/m4.h"
#include "emit/statements.h"
#include "weights/closure.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static text pass_body(int layers, const statements *written)
{
    char number[16];
    snprintf(number, sizeof number, "%d", layers);
    const placeholder values[] = {{"M4_CONSTANTS", text_string(&written->constants)},
                                  {"M4_POINTERS", text_string(&written->pointers)},
                                  {"M4_STATEMENTS", text_string(&written->body)},
                                  {"M4_LAYERS", number}};
    text body = {0};
    m4_expand(&body, "solver_pass.c.m4", values, COUNT(values));
    return body;
}

/* Returns the function's number. */
static int define_function(kernel_table *table, stg_term term, int layers,
                           const statements *written)
{
    text body = pass_body(layers, written);
    for (int i = 0; i < table->function_count; i++) {
        if (!strcmp(table->functions[i].data, body.data)) {
            text_free(&body);
            return i;
        }
    }
    const int number = table->function_count++;
    table->functions = reallocate(table->functions, (size_t)number + 1, sizeof(text));
    table->functions[number] = body;
    text_add(&table->definitions, "\n/* Part of %s: %d flops a cell. */\n", term_name(term),
             written->flops);
    text_add(&table->definitions, "static void pass%d(const stg_span *span)\n%s", number,
             body.data);
    return number;
}

/* The kernel that is being added. */
typedef struct {
    kernel_table *table;
    const recipe *recipe;
    const setting *setting;
    schedule *plan;
    text passes;
} kernel;

/* Whether sums or extremes are taken over a term's unused entries. If so, where its fields lie. */
static bool is_cleared(stg_term term, stg_arrangement *arrangement)
{
    const bool on_faces = term == STG_TERM_UNKNOWNS || term == STG_TERM_WITH_ROTATION ||
                          term == STG_TERM_OPEN_SHOCKS || term == STG_TERM_WITH_DRAG ||
                          term == STG_TERM_WITH_SHOCKS;
    *arrangement = on_faces ? STG_ON_FACES : STG_AS_STATE;
    return on_faces || term == STG_TERM_RATE || term == STG_TERM_STAGE || term == STG_TERM_SERIES ||
           term == STG_TERM_TRACER_RATE || term == STG_TERM_SPEED || term == STG_TERM_FREQUENCY ||
           (term >= STG_FIRST_SOURCE && term != STG_TERM_LOSS_SHARE);
}

static unsigned cleared_axes(const kernel *k, int index)
{
    const scheme axes = {.dim = k->setting->dim};
    stg_arrangement arrangement;
    if (!k->setting->closures || !is_cleared(k->recipe->term, &arrangement))
        return 0;
    const int field = k->recipe->term == STG_TERM_STAGE ? index / STG_REGISTERS : index;
    unsigned cleared = 0;
    FOR_AXES (&axes, a)
        if (!(stg_place_in(arrangement, field, axes.dim) >> a & 1))
            cleared |= 1U << sweep_axis(&axes, a);
    return cleared;
}

static void describe_slot(kernel *k, const pass *p, const slot *s)
{
    stg_term term = s->value->term;
    int index = s->value->index;
    if (s->value->op == OP_RESULT) {
        term = STG_TERM_RESULT;
    } else if (s->value->op != OP_INPUT) {
        term = STG_TERM_TEMPORARY;
        index = k->plan->temporary[s->value->id];
    }
    text_add(&k->passes, "         {STG_TERM_%s, %d, {%d, %d, %d}, %d, %d, %u},\n", term_name(term),
             index, s->reach[0], s->reach[1], s->reach[2], p->inputs + s->last_read,
             s->dependents == 1 ? p->inputs + s->dependent : 0,
             term == STG_TERM_RESULT ? cleared_axes(k, index) : 0);
}

static void describe_edge(kernel *k, const pass *p)
{
    style how = library_style(k->table->rows, 1);
    how.given_stencils = true;
    statements edge = write_statements(k->plan, p, how);
    text_add(&edge.constants, "    const real *given = span->stencils;\n"
                              "    const ptrdiff_t given_pitch = span->stencil_pitch;\n");
    text_add(&edge.body, "                given += VEC_WIDTH;\n");
    text_add(&k->passes,
             "     .run_edge = pass%d, .stencils = %d, .stencil = (const stg_stencil_use[]){\n",
             define_function(k->table, k->recipe->term, 1, &edge), p->closures);
    for (const closure_use *c = p->closure; c < p->closure + p->closures; c++)
        text_add(&k->passes, "         {%d, %d, %d, %d},\n", c->slot, c->axis,
                 c->line->exact.derivative, c->line->move == TO_FACES_OF_CELLS);
    text_add(&k->passes, "     },\n");
    statements_free(&edge);
}

/* Above the highest order with walls, basins and sources are too rare to be worth compiling. */
static bool is_edge_only(const kernel *k, const pass *p)
{
    const bool rare = k->setting->order > MAX_WALL_ORDER &&
                      (k->setting->basin || k->recipe->term >= STG_FIRST_SOURCE);
    return p->closures && (rare || k->recipe->traits & COLD);
}

static void describe_pass(kernel *k, const pass *p)
{
    kernel_table *table = k->table;
    const stg_term term = k->recipe->term;
    const int layers = is_edge_only(k, p) ? 1 : p->layers;
    statements single = write_statements(k->plan, p, library_style(table->rows, 1));
    statements unrolled = write_statements(k->plan, p, library_style(table->rows, layers));
    text_add(&k->passes, "    {.layers = %d, .inputs = %d, .outputs = %d,\n", layers, p->inputs,
             p->outputs);
    if (!is_edge_only(k, p)) {
        const int number = define_function(table, term, 1, &single);
        text_add(&k->passes, "     .run = pass%d, .run_unrolled = pass%d,\n", number,
                 layers > 1 ? define_function(table, term, layers, &unrolled) : number);
    }
    if (p->closures)
        describe_edge(k, p);
    text_add(&k->passes,
             "     .flops = %d, .cost = %d, .streams = %d, .slot = (const stg_slot[]){\n",
             unrolled.flops, unrolled.cost, p->streams);
    for (int i = 0; i < p->inputs + p->outputs; i++)
        describe_slot(k, p, &p->slot[i]);
    text_add(&k->passes, "     }},\n");
    statements_free(&single);
    statements_free(&unrolled);
}

/* The faces of each axis have their own geometry. One pass over them all would read more arrays at
 * once than a processor's prefetcher follows. */
static grouping grouping_for(const recipe *r, const setting *chosen)
{
    return chosen->curvilinear && (chosen->dim == 3 || r->traits & WIDE) ? BY_AXIS : BY_EXTENT;
}

void table_add(kernel_table *table, const recipe *r, const setting *chosen, const expr *values)
{
    schedule *plan = schedule_new(values, r->traits & HOT, grouping_for(r, chosen), INT_MAX);
    kernel k = {table, r, chosen, plan, {0}};
    const unsigned forms = r->traits & PER_FORM ? 1U << chosen->basin : (1U << STG_FORMS) - 1;
    const int number = table->kernel_count++;
    for (int i = 0; i < k.plan->passes; i++)
        describe_pass(&k, k.plan->pass[i]);
    text_add(&table->definitions, "\nstatic const stg_pass kernel%d[] = {\n%s};\n", number,
             text_string(&k.passes));
    text_add(&table->entries, "    {STG_TERM_%s, 0x%x, 0x%x, \"%s\", %d, %d, %d, kernel%d},\n",
             term_name(r->term), r->models, forms, chosen->equation ? chosen->equation->name : "",
             k.plan->results, k.plan->temporaries, k.plan->passes, number);
    text_free(&k.passes);
    schedule_free(k.plan);
}

void table_finish(kernel_table *table, const char *name, const char *command, text *out)
{
    const placeholder values[] = {{"M4_COMMAND", command},
                                  {"M4_TABLE", name},
                                  {"M4_PASSES", text_string(&table->definitions)},
                                  {"M4_KERNELS", text_string(&table->entries)}};
    m4_expand(out, "solver_kernels.c.m4", values, COUNT(values));
    for (int i = 0; i < table->function_count; i++)
        text_free(&table->functions[i]);
    free(table->functions);
    text_free(&table->definitions);
    text_free(&table->entries);
}
