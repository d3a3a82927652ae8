#include "emit/program_routines.h"

#include "graph/variants.h"
#include "schedule/arrays.h"
#include "schedule/tasks.h"

#include <math.h>

enum {
    /* A larger step gets one routine, as it is written: more would take too long to compile. */
    TUNED_SIZE = 1000,
    /* gcc takes about a millisecond for each unit, and a dozen more for a load that can be
     * mirrored. */
    LARGEST_SIZE = 45000,
    MIRRORED_LOAD = 12
};

enum {
    OPEN,
    FOLDED,
    FOLDED_OPEN,
    UNWALLED,
    EQUAL,
    VARIANTS
};

/* Zero-initialise it. */
typedef struct {
    step *step[VARIANTS];
    task_list *list[VARIANTS];
} variants;

static void add_variants(variants *v, const step *s)
{
    v->step[FOLDED] = step_with_folded_weights(s);
    v->step[FOLDED_OPEN] = step_without_closures(v->step[FOLDED]);
    v->step[UNWALLED] = step_with_shared_lines(v->step[FOLDED_OPEN]);
    v->step[EQUAL] = s->laplacians ? step_with_equal_spacings(v->step[UNWALLED]) : NULL;
}

static void variants_free(variants *v)
{
    for (int i = 0; i < VARIANTS; i++) {
        if (v->list[i])
            tasks_free(v->list[i]);
        if (v->step[i])
            step_free(v->step[i]);
    }
}

static bool does_less(const task_list *a, const task_list *b)
{
    return a->tasks != b->tasks ? a->tasks < b->tasks : operations_in(a) < operations_in(b);
}

/* The variant's tasks if they do less than `best`, and ask no more of the caller's arrays. */
static const task_list *better(variants *v, int variant, task_list *written, const task_list *best)
{
    task_list *list = v->list[variant] = v->step[variant] ? tasks_of(v->step[variant]) : NULL;
    if (!list || !does_less(list, best) || !needs_no_more(list, written))
        return best;
    share_needs(written, list);
    return list;
}

static void add_choice(kernel_files *files, const request *r, const char *name,
                       const char *condition, const task_list *list)
{
    add_tasks(files, r, name, list);
    text_add(piece(files, "M4_CHOSEN"), "%s%s&%s_routine%s", condition, *condition ? " ? " : "",
             name, *condition ? " : " : "");
}

static void require_bearable_size(const task_list *list)
{
    int size = size_of_code(list);
    for (const task *t = list->task; t < list->task + list->tasks; t++)
        size += t->pass && list->step->allows_mirrors ? MIRRORED_LOAD * t->pass->loads : 0;
    if (size > LARGEST_SIZE)
        fail(EXIT_USAGE,
             "the program is too large: its kernels are %.2f times the size that compiles in a "
             "minute%s",
             ceil(100.0 * size / LARGEST_SIZE) / 100,
             list->step->allows_mirrors ? ", with their mirrors" : "");
}

task_list *add_program_routines(kernel_files *files, const request *r, const step *s)
{
    variants v = {.step[OPEN] = step_without_closures(s)};
    task_list *written = tasks_of(s);
    require_bearable_size(written);
    v.list[OPEN] = tasks_of(v.step[OPEN]);
    /* A closure needs its operand stored, which may take a pass of its own. */
    const bool saves_pass = v.list[OPEN]->tasks < written->tasks;
    if (saves_pass)
        share_needs(written, v.list[OPEN]);
    const bool is_tuned = size_of_code(written) <= TUNED_SIZE;
    if (is_tuned)
        add_variants(&v, s);
    const bool allows_walls = kernel_axes(s->dim, 7) & ~s->unclosed[BY_PARTS];
    const task_list *walled = better(&v, FOLDED, written, written);
    const task_list *unwalled =
        saves_pass && does_less(v.list[OPEN], walled) ? v.list[OPEN] : walled;
    unwalled = better(&v, UNWALLED, written, unwalled);
    const task_list *equal = better(&v, EQUAL, written, unwalled);
    if (equal != unwalled)
        add_choice(files, r, "equal", "spacings_are_equal(a->spacing)", equal);
    if (allows_walls && is_tuned && unwalled != walled)
        add_choice(files, r, "unwalled", "!has_walls(ends)", unwalled);
    add_choice(files, r, "step", "", allows_walls ? walled : unwalled);
    variants_free(&v);
    return written;
}
