#include "io/netcdf/dimensions.h"

#include "io/netcdf/sgrid.h"

#include <ctype.h>
#include <string.h>

/* ---- Names ---- */

static const char *const ANGLES[4] = {"lon long longitude geolon glamt nav_lon xlong \u03bb",
                                      "lat latitude geolat gphit nav_lat xlat \u03c6", "", ""};

static int axis_among(const char *word, const char *const lists[4])
{
    for (int a = 0; a < 4; a++)
        if (stg_is_among(word, lists[a]))
            return a;
    return STG_NO_AXIS;
}

/* The name up to a suffix such as _node or 1. */
static stg_text stem_of(const char *name)
{
    stg_text stem = stg_text_of(name);
    stem.text[strcspn(stem.text, "_-. 0123456789")] = '\0';
    return stem;
}

static int axis_of_index_name(const char *name)
{
    static const char *const stems[4] = {"i ni xi col cols column columns", "j nj eta row rows",
                                         "k nk zeta s", ""};
    return axis_among(stem_of(name).text, stems);
}

bool stg_is_index_name(const char *name)
{
    return axis_of_index_name(name) != STG_NO_AXIS;
}

/* Models put one letter after x, y or z for the place in the cell: xC, xh, Xp1. */
static int axis_of_dimension_name(const char *name)
{
    static const char *const stems[4] = {
        "x nx east easting west", "y ny north northing south",
        "z nz zmd zld depth deptht depthu depthv depthw lev level layer height altitude bottom",
        "t nt time times rec record records step steps iter iteration frame snapshot"};
    const stg_text stem = stem_of(name);
    const int letter = tolower((unsigned char)*name) - 'x';
    if (strlen(stem.text) == 2 && letter >= 0 && letter < 3 && !stg_is_among(stem.text, "xi yr"))
        return letter;
    const int axis =
        strstr(name, "time") || strstr(name, "Time") ? STG_TIME_AXIS : axis_among(stem.text, stems);
    return axis != STG_NO_AXIS ? axis : axis_among(stem.text, ANGLES);
}

/* Stricter, since x_wind is no coordinate. */
static int axis_of_variable_name(const char *name)
{
    static const char places[] =
        "c f g h q t u v rho psi node nodes face faces edge edges centre center "
        "centres centers coord cell corner vert iface jface kface";
    static const char *const maps[4] = {"easting", "northing", "", ""};
    const int letter = tolower((unsigned char)*name) - 'x';
    if (letter >= 0 && letter < 3 &&
        (!name[1] || stg_is_among(name + 1 + (name[1] == '_'), places)))
        return letter;
    const int axis = axis_among(name, maps);
    return axis != STG_NO_AXIS ? axis : axis_among(stem_of(name).text, ANGLES);
}

/* ---- Attributes ---- */

static int axis_of_standard_name(const char *name)
{
    static const char *const names[4] = {
        "projection_x_coordinate plane_x_coordinate longitude grid_longitude x_grid_index",
        "projection_y_coordinate plane_y_coordinate latitude grid_latitude y_grid_index",
        "depth height altitude model_level_number z_grid_index", "time"};
    stg_text plain = stg_text_of(name);
    char *place = strstr(plain.text, "_at_"); /* COMODO adds _at_u_location */
    if (place)
        *place = '\0';
    return axis_among(plain.text, names);
}

static int axis_of_units(const char *units)
{
    static const char *const degrees[4] = {
        "degrees_east degree_east degrees_E degree_E degreesE degreeE",
        "degrees_north degree_north degrees_N degree_N degreesN degreeN", "", ""};
    return stg_is_among(stg_word_at(units, 1).text, "since") ? STG_TIME_AXIS
                                                             : axis_among(units, degrees);
}

static int declared_axis(int file, int variable)
{
    static const char *const keys[] = {"axis", "cartesian_axis", "_CoordinateAxisType"};
    static const char *const values[4] = {"X GeoX Lon", "Y GeoY Lat", "Z GeoZ Height", "T Time"};
    int axis = STG_NO_AXIS;
    for (size_t n = 0; n < sizeof keys / sizeof *keys && axis == STG_NO_AXIS; n++)
        axis = axis_among(stg_attribute_text(file, variable, keys[n]).text, values);
    if (axis == STG_NO_AXIS)
        axis = axis_of_standard_name(stg_attribute_text(file, variable, "standard_name").text);
    return axis != STG_NO_AXIS ? axis
                               : axis_of_units(stg_attribute_text(file, variable, "units").text);
}

/* These two say so only of a coordinate variable, since data have them too. */
static int implied_axis(int file, int variable)
{
    if (stg_time_unit(stg_attribute_text(file, variable, "units").text).size > 0)
        return STG_TIME_AXIS;
    return *stg_attribute_text(file, variable, "positive").text ? 2 : STG_NO_AXIS;
}

static int users_axis(const stg_dataset *dataset, const char *name)
{
    for (int a = 0; dataset->axis_names && *name && a < 4; a++)
        if (strcmp(dataset->axis_names[a].text, name) == 0)
            return a;
    return STG_NO_AXIS;
}

int stg_coordinate_axis(const stg_dataset *dataset, int variable)
{
    const stg_words name = stg_variable_name(dataset->id, variable);
    int axis = users_axis(dataset, name.text);
    if (axis == STG_NO_AXIS)
        axis = declared_axis(dataset->id, variable);
    return axis != STG_NO_AXIS ? axis : axis_of_variable_name(name.text);
}

bool stg_is_geographic(int file, int variable)
{
    const stg_words standard = stg_attribute_text(file, variable, "standard_name");
    const stg_words name = stg_variable_name(file, variable);
    return strstr(standard.text, "longitude") || strstr(standard.text, "latitude") ||
           axis_among(name.text, ANGLES) != STG_NO_AXIS ||
           axis_among(stem_of(name.text).text, ANGLES) != STG_NO_AXIS;
}

/* ---- Dimensions ---- */

static bool lies_along(int file, int variable, int dimension)
{
    int ids[STG_VARIABLE_RANK];
    return stg_variable_dimensions(file, variable, ids) == 1 && ids[0] == dimension;
}

int stg_coordinate_variable(int file, int dimension)
{
    const int variable = stg_variable_id(file, stg_dimension_name(file, dimension).text);
    return variable >= 0 && lies_along(file, variable, dimension) ? variable : -1;
}

static void weigh(stg_dimension *d, int axis, stg_evidence evidence)
{
    if (axis != STG_NO_AXIS && (d->axis == STG_NO_AXIS || evidence > d->evidence)) {
        d->axis = axis;
        d->evidence = evidence;
    }
}

/* Other variables along the dimension alone, such as x(i), are as good as a name. */
static void weigh_companions(const stg_dataset *dataset, stg_dimension *d)
{
    for (int v = 0, count = stg_variable_count(dataset->id); v < count; v++) {
        if (!lies_along(dataset->id, v, d->id))
            continue;
        weigh(d, users_axis(dataset, stg_variable_name(dataset->id, v).text), STG_BY_USER);
        const int axis = stg_coordinate_axis(dataset, v);
        /* Times and depths may well be data along some other axis. */
        if (axis < 2 || (axis == STG_TIME_AXIS && d->axis == STG_NO_AXIS) ||
            axis_of_variable_name(stg_variable_name(dataset->id, v).text) == 2)
            weigh(d, axis, STG_BY_NAME);
    }
}

static bool is_unlimited(int file, int dimension)
{
    int count, ids[NC_MAX_DIMS];
    if (nc_inq_unlimdims(file, &count, NULL) != NC_NOERR || count > NC_MAX_DIMS ||
        nc_inq_unlimdims(file, &count, ids) != NC_NOERR)
        return false;
    while (count > 0 && ids[count - 1] != dimension)
        count--;
    return count > 0;
}

stg_dimension stg_dimension_of(const stg_dataset *dataset, int id)
{
    const int file = dataset->id, variable = stg_coordinate_variable(file, id);
    const stg_words name = stg_dimension_name(file, id);
    const bool has_length =
        stg_length_unit(stg_attribute_text(file, variable, "units").text).size > 0;
    const int named = axis_of_dimension_name(name.text);
    stg_dimension d = {.id = id, .length = stg_dimension_length(file, id), .axis = STG_NO_AXIS};
    weigh(&d, users_axis(dataset, name.text), STG_BY_USER);
    weigh(&d, declared_axis(file, variable), STG_BY_ATTRIBUTE);
    weigh(&d, implied_axis(file, variable), STG_BY_ATTRIBUTE);
    weigh(&d, has_length && named == STG_TIME_AXIS ? STG_NO_AXIS : named, STG_BY_NAME);
    weigh(&d, stg_sgrid_axis(file, id), STG_BY_TOPOLOGY);
    weigh(&d, axis_of_index_name(name.text), STG_BY_INDEX_NAME);
    weigh_companions(dataset, &d);
    d.open_ended = is_unlimited(file, id) && !has_length && d.evidence < STG_BY_ATTRIBUTE;
    return d;
}
