#include "cli/recorder.h"

#include "io/text.h"
#include "lib/status.h"
#include "reference/timing.h"

#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const double MOST_RECORDS = 1e6, SECONDS_BETWEEN_CHECKPOINTS = 300;

/* ---- The times of the records ---- */

/* A multiple that misses the last record or the end only by rounding is no record of its own. */
static double time_after(const recorder *self, const bookmark *reached)
{
    const double end = self->subject->t_end, slack = 1e-9 * self->every;
    if (self->every == 0)
        return end;
    const double time =
        multiple_after(self->every, fmax(reached->time, reached->last_time + slack));
    return time < end - slack ? time : end;
}

/* Counts a record at the bookmark's time, unless there is one, and returns its index. */
static size_t count_record(bookmark *reached)
{
    reached->records += reached->records == 0 || reached->last_time != reached->time;
    reached->last_time = reached->time;
    return reached->records - 1;
}

/* A restart with no step to take can still write the state that it has. */
static bool starts_with_record(const recorder *self)
{
    return self->reached.records == 0 || self->reached.time == self->subject->t_end;
}

static bool takes_record(const stg_output *output, bool last)
{
    return last || output->numbered || stg_output_is_cumulative(output);
}

/* ---- Planning ---- */

static stg_status check_times(const recorder *self, stg_error *error)
{
    const options *given = self->subject->given;
    const double end = self->subject->t_end, left = end - self->reached.time;
    if (left < 0)
        return STG_FAIL(error, STG_INVALID,
                        "--t-end is %g, but the checkpoint is already at t = %g", end,
                        self->reached.time);
    if (self->every > 0 && !option_given(given, OPT_OUTPUT) && !self->checkpoint.path)
        return STG_FAIL(error, STG_INVALID, "--every needs --output or --checkpoint");
    if (option_given(given, OPT_SAVE_AFTER) && !self->checkpoint.path)
        return STG_FAIL(error, STG_INVALID, "--save-after needs --checkpoint");
    if (self->every > 0 && fmax(left, end / MOST_RECORDS) > MOST_RECORDS * self->every)
        return STG_FAIL(error, STG_INVALID, "--every %g would make more than %.0f records",
                        self->every, MOST_RECORDS);
    return STG_OK;
}

static bool same_file(const char *path, const char *other)
{
    char first[PATH_MAX], second[PATH_MAX];
    return stg_pieces_any(
        stg_pieces_leader() && path && other && stg_resolve_path(path, first, NULL) == STG_OK &&
        stg_resolve_path(other, second, NULL) == STG_OK && strcmp(first, second) == 0);
}

/* Not even --overwrite lets a run write over its own inputs, or two things to one file. */
static stg_status check_distinct(const recorder *self, const char *path, int earlier_outputs,
                                 stg_error *error)
{
    const option_value *value = self->subject->given->value;
    bool used = same_file(path, value[OPT_INITIAL].text) ||
                same_file(path, value[OPT_FORCING].text) || same_file(path, value[OPT_GRID].text);
    for (int n = 0; n < earlier_outputs; n++)
        used |= same_file(path, value[OPT_OUTPUT].texts[n]);
    if (used)
        return STG_FAIL(error, STG_INVALID, "%.300s is named twice in this run", path);
    return STG_OK;
}

/* Goes through the records to come, so that none of them will find a file in its way. */
static stg_status check_output(const recorder *self, const stg_output *output, stg_error *error)
{
    STG_TRY(stg_output_check_format(output->to.path, error));
    bookmark ahead = self->reached;
    bool first = true;
    for (bool due = starts_with_record(self); due || ahead.time < self->subject->t_end;
         due = false) {
        ahead.time = due ? ahead.time : time_after(self, &ahead);
        const size_t index = count_record(&ahead);
        if (!takes_record(output, ahead.time == self->subject->t_end))
            continue;
        STG_TRY(stg_output_check(output, index, ahead.time, first, error));
        if (stg_output_is_cumulative(output))
            break;
        first = false;
    }
    return STG_OK;
}

static stg_status plan_outputs(recorder *self, stg_error *error)
{
    const options *given = self->subject->given;
    const option_value *paths = &given->value[OPT_OUTPUT];
    const bool continued = given->restart != NULL;
    if (paths->times > MAX_OUTPUTS)
        return STG_FAIL(error, STG_INVALID, "a run has at most %d outputs", MAX_OUTPUTS);
    for (int n = 0; n < paths->times; n++) {
        const stg_destination to = {paths->texts[n], option_given(given, OPT_OVERWRITE)};
        STG_TRY(check_distinct(self, to.path, n, error));
        if (stg_has_extension(to.path, ".csv")) {
            self->points.table[self->points.tables++] =
                (stg_gauge_table){.to = to, .continued = continued, .run = self->reached.run};
            continue;
        }
        self->output[self->outputs] =
            (stg_output){to, self->every > 0, continued, self->reached.run};
        STG_TRY(check_output(self, &self->output[self->outputs++], error));
    }
    return STG_OK;
}

static stg_status plan_gauges(recorder *self, stg_error *error)
{
    STG_TRY(sampler_plan(&self->points, error));
    if (self->points.gauges.count == 0 || self->points.tables > 0 || self->subject->given->restart)
        return STG_OK;
    bool kept = false;
    for (int n = 0; n < self->outputs; n++)
        kept |= stg_output_is_cumulative(&self->output[n]);
    if (kept && self->every == 0)
        console_warn("NetCDF has the gauges at its records, which without --every are the first "
                     "and the last; a .csv output has them at each step");
    return kept
               ? STG_OK
               : STG_FAIL(error, STG_INVALID, "--gauge needs an --output that ends in .csv or .nc");
}

static stg_status plan_checkpoint(recorder *self, stg_error *error)
{
    const char *path = self->checkpoint.path;
    const bool own = same_file(path, self->subject->given->value[OPT_RESTART].text);
    STG_TRY(check_distinct(self, path, self->outputs + self->points.tables, error));
    if (own && self->reached.time == self->subject->t_end) {
        self->checkpoint.path = NULL; /* a look at a finished run leaves its checkpoint alone */
        return STG_OK;
    }
    self->checkpoint.overwrite |= own;
    return stg_about_file(path, stg_destination_check(self->checkpoint, error), error);
}

stg_status recorder_plan(recorder *self, problem *planned, stg_error *error)
{
    const options *given = planned->given;
    *self = (recorder){.subject = planned,
                       .every = given->value[OPT_EVERY].number,
                       .points.subject = planned,
                       .checkpoint = destination_of(given, OPT_CHECKPOINT)};
    if (given->restart)
        STG_TRY(restart_bookmark(given->restart, &self->reached, error));
    STG_TRY(check_times(self, error));
    STG_TRY(plan_outputs(self, error));
    STG_TRY(plan_gauges(self, error));
    return self->checkpoint.path ? plan_checkpoint(self, error) : STG_OK;
}

/* ---- Writing ---- */

static void describe_settings(const problem *subject, stg_notes *notes)
{
    note_settings(subject->given, subject->config, subject->grid, notes);
    if (subject->forcing.values)
        note_forcing(subject->forcing.checksum, notes);
}

static stg_snapshot snapshot_of(const problem *subject, const stg_notes *notes)
{
    return (stg_snapshot){subject->grid, subject->solver, notes, subject->initial.density,
                          subject->initial.fields};
}

/* A run is known by its settings, its grid and its first state. */
static stg_status name_run(recorder *self, stg_error *error)
{
    stg_notes notes = {0};
    describe_settings(self->subject, &notes);
    stg_snapshot snapshot = snapshot_of(self->subject, &notes);
    snapshot.extra_fields = 0;
    STG_TRY(stg_checkpoint_fingerprint(&snapshot, &self->reached.run, error));
    for (int n = 0; n < self->outputs; n++)
        self->output[n].run = self->reached.run;
    for (int n = 0; n < self->points.tables; n++)
        self->points.table[n].run = self->reached.run;
    return STG_OK;
}

static void schedule_save(recorder *self)
{
    const option_value *seconds = &self->subject->given->value[OPT_SAVE_AFTER];
    self->next_save =
        stg_clock() + (seconds->given ? seconds->number : SECONDS_BETWEEN_CHECKPOINTS);
}

static stg_status save(recorder *self, stg_error *error)
{
    if (!self->checkpoint.path)
        return STG_OK;
    STG_TRY(sampler_sync(&self->points, error));
    stg_notes notes = {0};
    describe_settings(self->subject, &notes);
    STG_TRY(note_progress(self->subject->given, self->subject->t_end,
                          self->subject->initial.placement, &self->reached, &notes, error));
    note_units(&self->subject->files.units, &notes);
    const stg_snapshot snapshot = snapshot_of(self->subject, &notes);
    STG_TRY(stg_checkpoint_write(self->checkpoint, &snapshot, error));
    self->checkpoint.overwrite = true;
    schedule_save(self);
    return STG_OK;
}

static stg_status write_record(recorder *self, bool last, stg_error *error)
{
    const size_t index = count_record(&self->reached);
    const problem *subject = self->subject;
    stg_notes settings = {0};
    describe_settings(subject, &settings);
    stg_record flow = {0};
    stg_gauges *gauges = &self->points.gauges;
    stg_status status = stg_gauges_read(gauges, subject->config, subject->solver, error);
    for (int n = 0; n < self->outputs && status == STG_OK; n++) {
        if (!takes_record(&self->output[n], last))
            continue;
        if (!flow.grid)
            status = stg_record_take(&flow, subject->grid, subject->config, subject->solver,
                                     &settings, error);
        flow.units = &subject->files.units;
        flow.gauges = gauges->count > 0 ? gauges : NULL;
        if (status == STG_OK)
            status = stg_output_write(&self->output[n], index, &flow, error);
    }
    stg_record_free(&flow);
    return status;
}

/* ---- The run ---- */

static volatile sig_atomic_t stop_requested;

static void request_stop(int number)
{
    (void)number;
    stop_requested = 1;
}

static void catch_signals(void)
{
    struct sigaction action = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool recorder_is_asked_to_stop(void)
{
    return stg_pieces_any(stop_requested);
}

static bool writes_files(const recorder *self)
{
    return self->outputs > 0 || self->points.tables > 0 || self->checkpoint.path;
}

/* An output that has gone missing starts anew, without the records that it had. */
static void warn_of_lost_records(const recorder *self)
{
    for (int n = 0; n < self->outputs; n++) {
        const char *path = self->output[n].to.path;
        if (stg_output_is_cumulative(&self->output[n]) && stg_pieces_leader() &&
            access(path, F_OK) != 0)
            console_warn("%s is new, so it will lack the records before t = %g", path,
                         self->reached.time);
    }
}

stg_status recorder_start(recorder *self, stg_error *error)
{
    self->next_time = time_after(self, &self->reached);
    if (!writes_files(self))
        return STG_OK;
    catch_signals();
    schedule_save(self);
    if (!self->subject->given->restart) {
        STG_TRY(name_run(self, error));
        STG_TRY(save(self, error)); /* first, so that every output belongs to a checkpoint */
    } else if (self->reached.records > 0) {
        warn_of_lost_records(self);
    }
    const bool last = self->reached.time == self->subject->t_end;
    STG_TRY(sampler_step(&self->points, last, error));
    if (starts_with_record(self))
        STG_TRY(write_record(self, last, error));
    return last ? save(self, error) : STG_OK;
}

double recorder_next_stop(const recorder *self)
{
    return sampler_next_stop(&self->points, self->next_time);
}

static stg_status stopped(const recorder *self, stg_error *error)
{
    if (!self->checkpoint.path)
        return STG_FAIL(error, STG_IO_FAILED, "interrupted at t = %.9g", self->reached.time);
    return STG_FAIL(error, STG_IO_FAILED,
                    "interrupted at t = %.9g; to go on: stagger run --restart %.300s",
                    self->reached.time, self->checkpoint.path);
}

stg_status recorder_step(recorder *self, stg_error *error)
{
    if (!writes_files(self))
        return STG_OK;
    self->reached.time = stg_solver_time(self->subject->solver);
    const bool due = self->reached.time >= self->next_time;
    const bool last = self->reached.time >= self->subject->t_end;
    STG_TRY(sampler_step(&self->points, last, error));
    if (due) {
        STG_TRY(write_record(self, last, error));
        self->next_time = time_after(self, &self->reached);
    }
    const bool stop = !last && recorder_is_asked_to_stop();
    if (last || stop || (due && !option_given(self->subject->given, OPT_SAVE_AFTER)) ||
        stg_pieces_any(stg_clock() >= self->next_save))
        STG_TRY(save(self, error));
    return stop ? stopped(self, error) : STG_OK;
}

void recorder_salvage(recorder *self)
{
    stg_error error;
    if (write_record(self, true, &error) != STG_OK)
        console_warn("the last good state is lost: %s", error.message);
}

void recorder_close(recorder *self)
{
    sampler_close(&self->points);
}
