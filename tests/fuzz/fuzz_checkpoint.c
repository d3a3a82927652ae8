/* All of a restart up to its first step. Each input gets the right checksum, or none of them would
 * reach what lies behind it. */
#include "cli/inputs.h"
#include "cli/problem.h"
#include "fuzz/scratch.h"

#include <stdlib.h>
#include <zlib.h>

static const char *sealed_file(const uint8_t *data, size_t size)
{
    uint8_t word[8] = {0};
    const size_t content = size < sizeof word ? size : size - sizeof word;
    const unsigned long checksum = crc32_z(0, data, content);
    for (int n = 0; n < 4; n++)
        word[7 - n] = (uint8_t)(checksum >> 8 * n);
    return scratch_file(data, content, word, sizeof word);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static options given;
    static inputs files;
    stg_error error = {""};
    if (options_parse(&given, COMMAND_RUN, "run", 0, (char *[]){NULL}, &error) != STG_OK ||
        options_add(&given, OPT_RESTART, sealed_file(data, size), &error) != STG_OK)
        abort();
    problem restarted = {0};
    bookmark reached;
    stg_status status = inputs_open(&files, &given, &error);
    if (status == STG_OK)
        status = restart_bookmark(given.restart, &reached, &error);
    if (status == STG_OK)
        status = problem_plan(&restarted, &given, variant_of(&given), &error);
    if (status == STG_OK)
        status = problem_build(&restarted, &error);
    if (status != STG_OK && !error.message[0])
        abort();
    problem_free(&restarted);
    inputs_close(&files);
    return 0;
}
