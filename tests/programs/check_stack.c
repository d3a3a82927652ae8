/* Takes a step in a thread with a small stack. The program starts with FIELDS fields, which all
 * hold 1; afterwards the first must hold WANTED. */
#include <pthread.h>
#include <string.h>
#include <unistd.h>

#include "my.h"

#ifndef FIELDS
#define FIELDS 1
#define ENDS MY_PERIODIC
#define WANTED 1
#endif

enum {
    N = 12,
    ENTRIES = (N + 1) * (N + 1) * (N + 1),
    STACK = 64 << 10
};

static double data[FIELDS][ENTRIES];
static my_arguments arguments;
static int status = -1;

static void *take_step(void *unused)
{
    status = my_run(&arguments, 1);
    return unused;
}

int main(void)
{
    for (size_t axis = 0; axis < sizeof arguments.ends / sizeof *arguments.ends; axis++) {
        arguments.cells[axis] = N;
        arguments.spacing[axis] = 1;
        arguments.ends[axis] = ENDS;
    }
    for (int f = 0; f < FIELDS; f++) {
        for (int i = 0; i < ENTRIES; i++)
            data[f][i] = 1;
        my_field field = {data[f], {N + 1}};
        for (size_t i = 1; i < sizeof field.stride / sizeof *field.stride; i++)
            field.stride[i] = field.stride[i - 1] * (N + 1);
        memcpy((char *)&arguments + offsetof(my_arguments, f0) + (size_t)f * sizeof field, &field,
               sizeof field);
    }
    const long least = sysconf(_SC_THREAD_STACK_MIN);
    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes) != 0 ||
        pthread_attr_setstacksize(&attributes, (size_t)(least > STACK ? least : STACK)) != 0 ||
        pthread_create(&thread, &attributes, take_step, NULL) != 0 ||
        pthread_join(thread, NULL) != 0)
        return 2;
    return status != MY_SUCCESS || data[0][0] != WANTED || data[0][N - 1] != WANTED;
}
