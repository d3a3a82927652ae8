/* Compiled with each program. A program's `swap` exchanges pointers, but a NumPy array cannot be
 * given another's memory, so here the contents are exchanged after the steps. That is one call with
 * the steps, so that Ctrl-C cannot fall between them. */
#include <stddef.h>
#include <string.h>

enum {
    PIECE = 2048,
    THREADED_BYTES = 1 << 18
};

/* A field in the program's arguments. It has only the strides that its dimension needs. */
typedef struct {
    char *data;
    ptrdiff_t stride[2];
} member;

/* Where that member is, and the entries that it has, ghosts included, from x on. */
typedef struct {
    ptrdiff_t offset, first[3], count[3];
} field;

typedef struct {
    ptrdiff_t dim, entry_size, fields;
    field field[];
} layout;

int stg_program_run_planned(void *arguments, int steps, void *plan);
int run_in_place(const layout *l, char *arguments, const char *given, int steps, void *plan,
                 long long *taken);

static member member_of(const layout *l, const char *arguments, ptrdiff_t number)
{
    member m = {0};
    memcpy(&m, arguments + l->field[number].offset,
           sizeof m.data + (size_t)(l->dim - 1) * sizeof *m.stride);
    return m;
}

static char *row_of(const layout *l, const field *f, member m, ptrdiff_t row)
{
    const ptrdiff_t y = f->first[1] + row % f->count[1], z = f->first[2] + row / f->count[1];
    return m.data + (f->first[0] + y * m.stride[0] + z * m.stride[1]) * l->entry_size;
}

/* Fields that swap have the same place and ghosts. */
static void exchange(const layout *l, const field *f, member a, member b)
{
    const ptrdiff_t bytes = f->count[0] * l->entry_size, rows = f->count[1] * f->count[2];
#pragma omp parallel for if (rows > 1 && bytes * rows >= THREADED_BYTES)
    for (ptrdiff_t row = 0; row < rows; row++) {
        char *one = row_of(l, f, a, row), *other = row_of(l, f, b, row), kept[PIECE];
        for (ptrdiff_t at = 0; at < bytes; at += PIECE) {
            const size_t size = (size_t)(bytes - at < PIECE ? bytes - at : PIECE);
            memcpy(kept, one + at, size);
            memcpy(one + at, other + at, size);
            memcpy(other + at, kept, size);
        }
    }
}

/* The array, as given, that holds this field's values after the steps. */
static ptrdiff_t holder_of(const layout *l, const char *arguments, const char *given,
                           ptrdiff_t number)
{
    ptrdiff_t holder = 0;
    while (member_of(l, given, holder).data != member_of(l, arguments, number).data)
        holder++;
    return holder;
}

/* `arguments` starts as a copy of `given`. */
int run_in_place(const layout *l, char *arguments, const char *given, int steps, void *plan,
                 long long *taken)
{
    const int status = stg_program_run_planned(arguments, steps, plan);
    if (status != 0)
        return status;
    for (ptrdiff_t k = 0; k < l->fields; k++) {
        /* What was in an array before k has been moved on, to where that one's values were. */
        ptrdiff_t holder = holder_of(l, arguments, given, k);
        while (holder < k)
            holder = holder_of(l, arguments, given, holder);
        if (holder != k)
            exchange(l, &l->field[k], member_of(l, given, k), member_of(l, given, holder));
    }
    *taken += steps;
    return 0;
}
