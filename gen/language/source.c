#include "language/source.h"

#include <errno.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SHOWN_AROUND = 100 /* bytes of a long line, on each side of the fault */
};

/* How the characters of a file are stored. */
typedef struct {
    size_t mark, width; /* bytes in the byte-order mark, and in a code unit */
    bool big_endian;
} encoding;

static encoding encoding_of(const unsigned char *bytes, size_t count)
{
    if (count >= 3 && !memcmp(bytes, "\xEF\xBB\xBF", 3))
        return (encoding){3, 1, false};
    if (count >= 4 && (!memcmp(bytes, "\xFF\xFE\0\0", 4) || !memcmp(bytes, "\0\0\xFE\xFF", 4)))
        return (encoding){4, 4, bytes[0] == 0};
    if (count >= 2 && (!memcmp(bytes, "\xFF\xFE", 2) || !memcmp(bytes, "\xFE\xFF", 2)))
        return (encoding){2, 2, bytes[0] == 0xFE};
    return (encoding){0, 1, false};
}

static unsigned code_unit(encoding e, const unsigned char *bytes)
{
    unsigned unit = 0;
    for (size_t i = 0; i < e.width; i++)
        unit = unit << 8 | bytes[e.big_endian ? i : e.width - 1 - i];
    return unit;
}

/* As UTF-8. What lies beyond the basic plane can only stand in a comment, so it need not be kept.
 */
static void add_character(text *out, encoding e, unsigned unit)
{
    if (unit < 0x80 || e.width == 1)
        text_add(out, "%c", (char)unit);
    else if (unit < 0x800)
        text_add(out, "%c%c", 0xC0 | unit >> 6, 0x80 | (unit & 63));
    else if (unit < 0xD800)
        text_add(out, "%c%c%c", 0xE0 | unit >> 12, 0x80 | (unit >> 6 & 63), 0x80 | (unit & 63));
    else
        text_add(out, "\xEF\xBF\xBD");
}

static _Noreturn void refuse_at_end(source *s, const char *message)
{
    text_add(&s->content, "\n");
    refuse(s, s->content.data + s->content.length - 1, "%s", message);
}

source source_of_bytes(const char *path, const unsigned char *bytes, size_t count)
{
    source s = {.path = path};
    if (count > MAX_SOURCE_BYTES)
        refuse_at_end(&s, "a program may have at most 256 KiB");
    const encoding e = encoding_of(bytes, count);
    unsigned previous = '\n';
    for (size_t i = e.mark; i + e.width <= count; i += e.width) {
        const unsigned unit = code_unit(e, bytes + i);
        if (unit == 0)
            refuse_at_end(&s, "a zero byte: this is not text, or is UTF-16 without a byte-order "
                              "mark; save it as UTF-8");
        const bool is_dos_ending = unit == 0x1A && i + e.width == count;
        if (!(unit == '\n' && previous == '\r') && !is_dos_ending)
            add_character(&s.content, e, unit == '\r' ? '\n' : unit);
        previous = unit;
    }
    if (!s.content.length || s.content.data[s.content.length - 1] != '\n')
        text_add(&s.content, "\n");
    return s;
}

source source_read(const char *path)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    unsigned char *bytes = allocate(MAX_SOURCE_BYTES + 1, 1);
    const size_t count = file ? fread(bytes, 1, MAX_SOURCE_BYTES + 1, file) : 0;
    if (!file || ferror(file))
        fail(EXIT_USAGE, "cannot read %s: %s", path, strerror(errno));
    if (file != stdin)
        fclose(file);
    const source s = source_of_bytes(path, bytes, count);
    free(bytes);
    return s;
}

void source_free(source *s)
{
    text_free(&s->content);
}

int line_number(const source *s, const char *at)
{
    int line = 1;
    for (const char *c = s->content.data; c < at; c++)
        line += *c == '\n';
    return line;
}

static bool starts_character(char byte)
{
    return (byte & 0xC0) != 0x80;
}

/* Control characters would act on the terminal. */
static void show_line(const char *start, const char *at)
{
    const char *from = at - start > SHOWN_AROUND ? at - SHOWN_AROUND : start;
    text line = {0}, pointer = {0};
    for (const char *c = from; *c != '\n' && c - at < SHOWN_AROUND; c++) {
        const bool is_control = ((unsigned char)*c < ' ' && *c != '\t') || *c == 0x7F;
        text_add(&line, "%c", is_control ? '?' : *c);
        if (c < at && starts_character(*c))
            text_add(&pointer, "%c", *c == '\t' ? '\t' : ' ');
    }
    fprintf(stderr, "    %s\n    %s^\n", text_string(&line), text_string(&pointer));
    text_free(&line);
    text_free(&pointer);
}

__attribute__((format(printf, 4, 0))) static void
report(const source *s, const char *at, const char *kind, const char *format, va_list arguments)
{
    const char *start = at;
    int column = 1;
    for (; start > s->content.data && start[-1] != '\n'; start--)
        column += starts_character(start[-1]);
    fprintf(stderr, "%s:%d:%d: %s", s->path, line_number(s, at), column, kind);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    show_line(start, at);
}

void refuse(const source *s, const char *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(s, at, "", format, arguments);
    va_end(arguments);
    exit(EXIT_USAGE);
}

void warn_at(const source *s, const char *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(s, at, "warning: ", format, arguments);
    va_end(arguments);
}
