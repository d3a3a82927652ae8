#include "schedule/pass.h"

#include <stdlib.h>

expr load_source(expr value)
{
    return value->op == OP_SHIFT ? value->operand[0] : value;
}

bool is_loaded(const schedule *plan, const pass *p, expr value)
{
    return is_load(value) || (!value->uniform && !is_cheap(value) && plan->home[value->id] != p);
}

int slot_number(const pass *p, expr value)
{
    for (int i = 0; i < p->inputs + p->outputs; i++)
        if (p->slot[i].value == value)
            return i;
    return -1;
}

int closure_number(const pass *p, expr closure)
{
    const int source = slot_number(p, load_source(closure->operand[1]));
    for (int i = 0; i < p->closures; i++) {
        const closure_use *c = &p->closure[i];
        if (c->line == closure->line && c->axis == closure->index && c->slot == source)
            return i;
    }
    return -1;
}

void schedule_free(schedule *plan)
{
    for (int i = 0; i < plan->passes; i++) {
        free(plan->pass[i]->slot);
        free(plan->pass[i]->load);
        free(plan->pass[i]->closure);
        free(plan->pass[i]);
    }
    free(plan->pass);
    free(plan->home);
    free(plan->temporary);
    free(plan);
}
