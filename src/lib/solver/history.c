#include "lib/solver/history.h"

const stg_pair *stg_history_pair(const stg_history *history)
{
    const stg_pair *pair = stg_method_pair((stg_method)history->method);
    return pair ? pair : stg_method_pair(STG_DOP853);
}

double stg_history_remaining(const stg_history *history, double t_end)
{
    return t_end - history->time - history->time_error;
}

bool stg_history_lands(const stg_history *history, double step, double t_end)
{
    const double stretch = 1e-8;
    return stg_history_remaining(history, t_end) <= step * (1 + stretch);
}

/* Compensated, so that a million fixed steps still end where they should. */
void stg_history_add_step(stg_history *history, double step, double t_end, bool lands)
{
    const double increment = step + history->time_error, time = history->time + increment;
    const bool ends = lands || time >= t_end;
    history->time_error = ends ? 0 : increment - (time - history->time);
    history->time = ends ? t_end : time;
    history->steps++;
}
