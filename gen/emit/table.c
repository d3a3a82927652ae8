#include "emit/table.h"

#include "emit/m4.h"
#include "emit/statements.h"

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

static void describe_slot(text *out, const schedule *plan, const pass *p, const slot *s)
{
    stg_term term = s->value->term;
    int index = s->value->index;
    if (s->value->op == OP_RESULT) {
        term = STG_TERM_RESULT;
    } else if (s->value->op != OP_INPUT) {
        term = STG_TERM_TEMPORARY;
        index = plan->temporary[s->value->id];
    }
    text_add(out, "         {STG_TERM_%s, %d, {%d, %d, %d}, %d, %d},\n", term_name(term), index,
             s->reach[0], s->reach[1], s->reach[2], p->inputs + s->last_read,
             s->dependents == 1 ? p->inputs + s->dependent : 0);
}

static void describe_pass(kernel_table *table, text *out, stg_term term, const schedule *plan,
                          const pass *p)
{
    statements single = write_statements(plan, p, library_style(table->rows, 1));
    statements unrolled = write_statements(plan, p, library_style(table->rows, p->layers));
    const int number = define_function(table, term, 1, &single);
    text_add(out, "    {pass%d, pass%d, .layers = %d, .inputs = %d, .outputs = %d,\n", number,
             p->layers > 1 ? define_function(table, term, p->layers, &unrolled) : number, p->layers,
             p->inputs, p->outputs);
    text_add(out, "     .flops = %d, .cost = %d, .streams = %d, .slot = (const stg_slot[]){\n",
             unrolled.flops, unrolled.cost, p->streams);
    for (int i = 0; i < p->inputs + p->outputs; i++)
        describe_slot(out, plan, p, &p->slot[i]);
    text_add(out, "     }},\n");
    statements_free(&single);
    statements_free(&unrolled);
}

void table_add(kernel_table *table, const recipe *r, const char *equation, const expr *values)
{
    schedule *plan = schedule_new(values, r->traits & HOT);
    const int number = table->kernel_count++;
    text passes = {0};
    for (int i = 0; i < plan->passes; i++)
        describe_pass(table, &passes, r->term, plan, plan->pass[i]);
    text_add(&table->definitions, "\nstatic const stg_pass kernel%d[] = {\n%s};\n", number,
             text_string(&passes));
    text_add(&table->entries, "    {STG_TERM_%s, 0x%x, \"%s\", %d, %d, %d, kernel%d},\n",
             term_name(r->term), r->models, equation, plan->results, plan->temporaries,
             plan->passes, number);
    text_free(&passes);
    schedule_free(plan);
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
