#include "io/input.h"

#include "lib/status.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* HDF5's signature may follow a user block of 512 bytes, or of twice that, and so on. */
static bool is_netcdf(const stg_input *input, int descriptor)
{
    if (memcmp(input->head, "CDF", 3) == 0 && input->head[3] >= 1 && input->head[3] <= 5)
        return true;
    char signature[8];
    for (off_t at = 0; pread(descriptor, signature, 8, at) == 8; at = at ? 2 * at : 512)
        if (memcmp(signature, "\x89HDF\r\n\x1a\n", 8) == 0)
            return true;
    return false;
}

static stg_status adopt(stg_input *input, int descriptor, stg_error *error)
{
    struct stat about;
    if (fstat(descriptor, &about) != 0 || !S_ISREG(about.st_mode))
        return STG_FAIL(error, STG_INVALID, "not a regular file");
    if (about.st_size == 0)
        return STG_FAIL(error, STG_INVALID, "the file is empty");
    if (pread(descriptor, input->head, sizeof input->head, 0) < 0)
        return STG_FAIL(error, STG_INVALID, "cannot read: %s", strerror(errno));
    input->bytes = (uint64_t)about.st_size;
    input->netcdf = is_netcdf(input, descriptor);
    input->file = fdopen(descriptor, "rb");
    return input->file ? STG_OK : STG_OUT_OF_MEMORY(error);
}

stg_status stg_input_open(stg_input *input, const char *path, stg_error *error)
{
    *input = (stg_input){0};
    /* Without O_NONBLOCK, opening a named pipe would wait for a writer. */
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return STG_FAIL(error, STG_INVALID, "cannot open: %s", strerror(errno));
    const stg_status status = adopt(input, descriptor, error);
    if (status != STG_OK)
        close(descriptor);
    return status;
}

void stg_input_close(stg_input *input)
{
    if (input->file)
        fclose(input->file);
    input->file = NULL;
}

stg_status stg_input_read(FILE *file, void *data, size_t bytes, stg_error *error)
{
    if (fread(data, 1, bytes, file) == bytes)
        return STG_OK;
    if (ferror(file))
        return STG_FAIL(error, STG_IO_FAILED, "cannot read: %s", strerror(errno));
    return STG_FAIL(error, STG_INVALID, "the file ends too soon");
}

bool stg_file_is_marked(const char *path, const char *mark)
{
    stg_input input;
    if (stg_input_open(&input, path, NULL) != STG_OK)
        return false;
    stg_input_close(&input);
    const size_t length = strlen(mark);
    for (size_t at = 0; at + length <= sizeof input.head; at++)
        if (memcmp(input.head + at, mark, length) == 0)
            return true;
    return false;
}

static uint64_t decode(const unsigned char *word, size_t bytes, bool big_endian)
{
    uint64_t bits = 0;
    for (size_t n = 0; n < bytes; n++)
        bits = bits << 8 | word[big_endian ? n : bytes - 1 - n];
    return bits;
}

int64_t stg_decode_integer(const unsigned char *word, size_t bytes, bool big_endian)
{
    const uint64_t bits = decode(word, bytes, big_endian);
    return bytes == 4 ? (int32_t)bits : (int64_t)bits;
}

double stg_decode_real(const unsigned char *word, size_t bytes, bool big_endian)
{
    const uint64_t bits = decode(word, bytes, big_endian);
    const union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    const union {
        uint64_t bits;
        double value;
    } wide = {bits};
    return bytes == 4 ? narrow.value : wide.value;
}
