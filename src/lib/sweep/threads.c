#include "lib/sweep/threads.h"

#include <math.h>

#define CYCLES_PER_SWEEP 1000.0
#define CYCLES_PER_THREAD 32000.0 /* in each sweep: to start it, wait for it and trade halos */
#define EFFICIENCY 0.75           /* threads share the memory, and sometimes a core */

/* The cycles that threads can share; each of them has the rest to do again, in its run-up. */
static double shared_cycles(const stg_plan *plan, const stg_layout *layout)
{
    const double layers = (double)layout->count[STG_Z];
    double cycles = 0;
    for (const stg_sweep *s = plan->sweep; s < plan->sweep + plan->sweeps; s++)
        cycles += s->cycles * layers / (layers + s->reach[STG_Z]);
    return EFFICIENCY * cycles;
}

int stg_useful_threads(const stg_plan *plan, const stg_layout *layout, int available)
{
    const double useful = shared_cycles(plan, layout) / (CYCLES_PER_THREAD * plan->sweeps);
    return useful >= available ? available : useful < 1 ? 1 : (int)useful;
}

double stg_plan_cycles(const stg_plan *plan, const stg_layout *layout, int available)
{
    const int threads = stg_useful_threads(plan, layout, available);
    double cycles = plan->sweeps * (threads > 1 ? CYCLES_PER_THREAD : CYCLES_PER_SWEEP);
    for (int i = 0; i < plan->sweeps; i++)
        cycles += plan->sweep[i].cycles;
    return cycles - shared_cycles(plan, layout) * (threads - 1) / threads;
}
