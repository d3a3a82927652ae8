#include "io/netcdf/attributes.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static void read_strings(int file, int variable, const char *name, size_t count, stg_words *words)
{
    char **strings = calloc(count, sizeof *strings);
    if (strings && nc_get_att_string(file, variable, name, strings) == NC_NOERR) {
        for (size_t n = 0; n < count; n++)
            stg_append(words->text, sizeof words->text, "%s ", strings[n] ? strings[n] : "");
        nc_free_string(count, strings);
    }
    free(strings);
}

static void read_characters(int file, int variable, const char *name, size_t count,
                            stg_words *words)
{
    char *text = calloc(count + 1, 1);
    if (text && nc_get_att_text(file, variable, name, text) == NC_NOERR)
        stg_append(words->text, sizeof words->text, "%s", text);
    free(text);
}

stg_words stg_attribute_text(int file, int variable, const char *name)
{
    stg_words words = {""};
    nc_type type;
    size_t count;
    if (variable < 0 || nc_inq_att(file, variable, name, &type, &count) != NC_NOERR || count == 0)
        return words;
    if (type == NC_STRING)
        read_strings(file, variable, name, count, &words);
    else if (type == NC_CHAR)
        read_characters(file, variable, name, count, &words);
    for (char *c = words.text; *c; c++)
        if (iscntrl((unsigned char)*c))
            *c = ' ';
    for (size_t end = strlen(words.text); end > 0 && words.text[end - 1] == ' '; end--)
        words.text[end - 1] = '\0';
    const char *start = words.text + strspn(words.text, " ");
    memmove(words.text, start, strlen(start) + 1);
    return words;
}

static int spelled_numbers(const char *text, int room, double *values)
{
    int count = 0;
    for (char *end; *text; text = end + strspn(end, " ")) {
        if (count == room)
            return -1;
        values[count++] = strtod(text, &end);
        end += *end == ',' && end[1] == ' ';
        if (end == text || (*end && *end != ' '))
            return -1;
    }
    return count;
}

int stg_attribute_numbers(int file, int variable, const char *name, int room, double *values)
{
    nc_type type;
    size_t count;
    if (variable < 0 || nc_inq_att(file, variable, name, &type, &count) != NC_NOERR || count == 0)
        return 0;
    if (type == NC_CHAR || type == NC_STRING)
        return spelled_numbers(stg_attribute_text(file, variable, name).text, room, values);
    if (count > (size_t)room || nc_get_att_double(file, variable, name, values) != NC_NOERR)
        return -1;
    return (int)count;
}

stg_words stg_variable_name(int file, int variable)
{
    stg_words name = {""};
    nc_inq_varname(file, variable, name.text);
    return name;
}

stg_words stg_dimension_name(int file, int dimension)
{
    stg_words name = {""};
    if (dimension >= 0)
        nc_inq_dimname(file, dimension, name.text);
    return name;
}

int stg_variable_count(int file)
{
    int count;
    return nc_inq_nvars(file, &count) == NC_NOERR ? count : 0;
}

int stg_variable_id(int file, const char *name)
{
    int id;
    return *name && nc_inq_varid(file, name, &id) == NC_NOERR ? id : -1;
}

int stg_variable_dimensions(int file, int variable, int dimensions[STG_VARIABLE_RANK])
{
    int rank;
    if (nc_inq_varndims(file, variable, &rank) != NC_NOERR || rank > STG_VARIABLE_RANK ||
        nc_inq_vardimid(file, variable, dimensions) != NC_NOERR)
        return 0;
    return rank;
}

size_t stg_dimension_length(int file, int dimension)
{
    size_t length;
    return nc_inq_dimlen(file, dimension, &length) == NC_NOERR ? length : 0;
}

stg_words stg_word_at(const char *words, int n)
{
    stg_words word = {""};
    for (words += strspn(words, " ,"); n > 0; n--) {
        words += strcspn(words, " ,");
        words += strspn(words, " ,");
    }
    stg_append(word.text, sizeof word.text, "%.*s", (int)strcspn(words, " ,"), words);
    return word;
}

stg_words stg_stated_ends(int file)
{
    stg_words words = {""};
    size_t count;
    if (nc_inq_attlen(file, NC_GLOBAL, "stagger_format", &count) == NC_NOERR &&
        nc_inq_attlen(file, NC_GLOBAL, "ends", &count) == NC_NOERR)
        read_characters(file, NC_GLOBAL, "ends", count, &words);
    return words;
}
