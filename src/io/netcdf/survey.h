/* Works out the layout of a file of fields. Leader only. */
#ifndef STG_IO_NETCDF_SURVEY_H
#define STG_IO_NETCDF_SURVEY_H

#include "io/netcdf/file_layout.h"

/* Keeps the request. Close the dataset whether or not this succeeds. */
stg_status stg_survey_flow(stg_file_layout *layout, const stg_flow_request *request,
                           stg_error *error);

/* For a file with a line for each axis, and no density. The dataset is open and the request set. */
stg_status stg_survey_lines(stg_file_layout *layout, int count, const int ids[3],
                            const int components[3], stg_error *error);

/* Whether a coordinate counts as lengths, given what the user has said. */
bool stg_survey_trusts(const stg_file_layout *layout, const stg_coordinate *coordinate);

/* Whether the file has anything to say on the size of its cells. */
bool stg_survey_has_grid(const stg_file_layout *layout);

#endif
