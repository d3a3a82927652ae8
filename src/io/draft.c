#include "io/draft.h"

#include "lib/status.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#define CANNOT_WRITE(error, number)                                                                \
    STG_FAIL(error, STG_IO_FAILED, "cannot write: %s", strerror(number))
#define IN_USE(error) STG_FAIL(error, STG_IO_FAILED, "another run is writing this file")

/* Returns the file's own name. */
static const char *split_path(const char *path, char folder[PATH_MAX])
{
    const char *slash = strrchr(path, '/');
    if (slash)
        snprintf(folder, PATH_MAX, "%.*s", (int)(slash + 1 - path), path);
    else
        snprintf(folder, PATH_MAX, "./");
    return slash ? slash + 1 : path;
}

stg_status stg_absolute_path(const char *path, char resolved[PATH_MAX], stg_error *error)
{
    char folder[PATH_MAX], absolute[PATH_MAX];
    const char *name = split_path(path, folder);
    if (!realpath(folder, absolute))
        return CANNOT_WRITE(error, errno);
    if (snprintf(resolved, PATH_MAX, "%s/%s", absolute[1] ? absolute : "", name) >= PATH_MAX)
        return CANNOT_WRITE(error, ENAMETOOLONG);
    return STG_OK;
}

stg_status stg_resolve_path(const char *path, char resolved[PATH_MAX], stg_error *error)
{
    return realpath(path, resolved) ? STG_OK : stg_absolute_path(path, resolved, error);
}

stg_status stg_lock_file(int descriptor, stg_error *error)
{
    /* Some cluster file systems have no locks, which is no reason to stop. */
    if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return IN_USE(error);
    return STG_OK;
}

static stg_status check_vacancy(const stg_draft *draft, stg_error *error)
{
    struct stat about;
    if (stat(draft->path, &about) != 0)
        return STG_OK;
    if (!S_ISREG(about.st_mode))
        return STG_FAIL(error, STG_INVALID, "not a regular file");
    if (!draft->overwrite)
        return STG_FAIL(error, STG_INVALID,
                        "the file exists; choose another name, or add --overwrite to replace it");
    return access(draft->path, W_OK) == 0 ? STG_OK : CANNOT_WRITE(error, errno);
}

/* The hidden name is always the same, so that what a killed run leaves is used again. Its last
 * owner may have published it between our opening and our locking. */
static stg_status claim(stg_draft *draft, int descriptor, stg_error *error)
{
    STG_TRY(stg_lock_file(descriptor, error));
    struct stat opened, named;
    if (fstat(descriptor, &opened) != 0 || lstat(draft->hidden, &named) != 0 ||
        opened.st_ino != named.st_ino)
        return IN_USE(error);
    if (ftruncate(descriptor, 0) != 0)
        return CANNOT_WRITE(error, errno);
    draft->file = fdopen(descriptor, "wb");
    return draft->file ? STG_OK : STG_OUT_OF_MEMORY(error);
}

static stg_status create(stg_draft *draft, const char *path, stg_error *error)
{
    STG_TRY(stg_resolve_path(path, draft->path, error));
    STG_TRY(check_vacancy(draft, error));
    char folder[PATH_MAX];
    const char *name = split_path(draft->path, folder);
    if (snprintf(draft->hidden, PATH_MAX, "%s.%s.draft", folder, name) >= PATH_MAX)
        return CANNOT_WRITE(error, ENAMETOOLONG);
    const int descriptor = open(draft->hidden, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return CANNOT_WRITE(error, errno);
    const stg_status status = claim(draft, descriptor, error);
    if (status != STG_OK)
        close(descriptor);
    return status;
}

stg_status stg_draft_open(stg_draft *draft, stg_destination to, stg_error *error)
{
    *draft = (stg_draft){.overwrite = to.overwrite};
    return STG_ON_LEADER(create(draft, to.path, error), error);
}

/* Makes a new name outlast a power cut, where the file system allows. */
static void sync_folder(const char *path)
{
    char folder[PATH_MAX];
    split_path(path, folder);
    const int descriptor = open(folder, O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
}

static stg_status publish(const stg_draft *draft, stg_error *error)
{
    if (draft->failure)
        return CANNOT_WRITE(error, draft->failure);
    if (fflush(draft->file) != 0 || fsync(fileno(draft->file)) != 0)
        return CANNOT_WRITE(error, errno);
    STG_TRY(check_vacancy(draft, error));
    if (rename(draft->hidden, draft->path) != 0)
        return CANNOT_WRITE(error, errno);
    sync_folder(draft->path);
    return STG_OK;
}

stg_status stg_draft_close(stg_draft *draft, stg_status status, stg_error *error)
{
    if (draft->file) {
        if (status == STG_OK)
            status = publish(draft, error);
        if (status != STG_OK)
            unlink(draft->hidden);
        fclose(draft->file);
        draft->file = NULL;
    }
    return stg_pieces_agree(status, error);
}

stg_status stg_destination_check(stg_destination to, stg_error *error)
{
    stg_draft draft;
    /* Nothing has run yet, so whatever is wrong is wrong with the request. */
    if (stg_draft_open(&draft, to, error) != STG_OK)
        return STG_INVALID;
    stg_draft_close(&draft, STG_INVALID, NULL);
    return STG_OK;
}

void stg_draft_bytes(stg_draft *draft, const void *data, size_t bytes)
{
    draft->checksum = (uint32_t)crc32_z(draft->checksum, data, bytes);
    if (draft->file && !draft->failure && fwrite(data, 1, bytes, draft->file) != bytes)
        draft->failure = errno;
}

void stg_draft_print(stg_draft *draft, const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    const size_t length = (size_t)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (length < sizeof text)
        stg_draft_bytes(draft, text, length);
    else
        draft->failure = EOVERFLOW;
}

static void encode(uint64_t bits, unsigned char word[8])
{
    for (int n = 0; n < 8; n++)
        word[n] = (unsigned char)(bits >> (56 - 8 * n));
}

void stg_draft_integer(stg_draft *draft, uint64_t value)
{
    unsigned char word[8];
    encode(value, word);
    stg_draft_bytes(draft, word, sizeof word);
}

void stg_draft_reals(stg_draft *draft, const double *values, size_t count)
{
    unsigned char words[8192];
    size_t used = 0;
    for (size_t n = 0; n < count; n++) {
        uint64_t bits;
        memcpy(&bits, &values[n], sizeof bits);
        encode(bits, words + used);
        used += sizeof bits;
        if (used == sizeof words || n == count - 1) {
            stg_draft_bytes(draft, words, used);
            used = 0;
        }
    }
}

static stg_status write_piece(void *context, const stg_piece *piece, stg_error *error)
{
    stg_draft *draft = context;
    stg_draft_reals(draft, piece->values, piece->size);
    return draft->failure ? CANNOT_WRITE(error, draft->failure) : STG_OK;
}

stg_status stg_draft_fields(stg_draft *draft, const stg_grid *grid, stg_location where,
                            const double *fields, int count, stg_error *error)
{
    for (int f = 0; f < count; f++) {
        const double *field = fields + (size_t)f * stg_field_size(grid, where);
        STG_TRY(stg_pieces_collect(grid, STG_SITES(where), 1, &field, write_piece, draft, error));
    }
    return STG_OK;
}
