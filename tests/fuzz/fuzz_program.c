/* Any bytes as a program, through every stage but m4. The first byte chooses the options.
 *
 * The generator ends itself on bad input, so the build has it call fuzzed_exit() instead.
 * What a refused program leaves behind is then not freed. */
#include "emit/statements.h"
#include "language/check.h"
#include "schedule/tasks.h"

#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>

static jmp_buf refused;

_Noreturn void fuzzed_exit(int status);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

void fuzzed_exit(int status)
{
    if (status != EXIT_USAGE)
        abort();
    longjmp(refused, 1);
}

static void write_kernels(const step *s)
{
    task_list *list = tasks_of(s);
    derived_list derived = {0};
    for (const task *t = list->task; t < list->task + list->tasks; t++) {
        if (!t->pass)
            continue;
        const style how = {.layers = 1, .list = list, .task = t, .derived = &derived};
        statements written = write_statements(t->plan, t->pass, how);
        statements_free(&written);
    }
    text derivation = {0};
    add_derivation(&derivation, "fuzzed", &derived);
    text_free(&derivation);
    free(derived.value);
    tasks_free(list);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0 || setjmp(refused))
        return 0;
    source written = source_of_bytes("fuzzed", data + 1, size - 1);
    syntax parsed = parse(&written);
    program *checked = check_program(&written, &parsed, 1 + data[0] % 3, 2 + 2 * (data[0] / 3 % 2),
                                     data[0] / 6 % 2 ? TYPE_FLOAT : TYPE_DOUBLE, NULL);
    write_kernels(checked->step);
    program_free(checked);
    syntax_free(&parsed);
    source_free(&written);
    return 0;
}
