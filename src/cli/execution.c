/* Reading the input and writing the output, for every command. */
#include "cli/execution.h"

#include <string.h>
#include <unistd.h>

#include "cli/destination.h"
#include "io/json.h"
#include "io/raw.h"

static fqf_status read_input(fqf_execution *self)
{
    const fqf_command_line *line = &self->line;
    fqf_read_request request = line->read;
    request.result_text = self->stored_result.bytes;
    request.result_name = line->factors;
    request.text = line->expression;
    request.name = "-e";
    fqf_text text = {0};
    fqf_status status = FQF_OK;
    const bool from_file = !line->expression && !line->degree;
    const bool raw = from_file && request.format == FQF_INPUT_RAW;
    const char *path = line->file ? line->file : "-";
    const bool piped = strcmp(path, "-") == 0;
    if (from_file)
        request.name = piped ? "standard input" : path;
    if (from_file && !raw) {
        if (piped && !line->quiet && isatty(STDIN_FILENO))
            fputs("fqfactor: type the polynomial, then Ctrl-D\n", stderr);
        status = fqf_text_load(self->heap, &text, path, &self->error);
        request.text = text.bytes;
    }
    if (status == FQF_OK)
        status = fqf_read(self->heap, self->kernels, &request, &self->input, &self->error);
    fqf_text_release(self->heap, &text);
    if (status == FQF_OK && raw)
        status = fqf_raw_read(self->input.ring, &self->input.poly, path, &request, &self->error);
    if (status == FQF_OK && !line->degree && self->input.poly.length == 0)
        return fqf_fail(&self->error, FQF_BAD_INPUT, "the polynomial is zero in this field");
    return status;
}

static fqf_status read_claim(fqf_execution *self)
{
    fqf_status status = fqf_json_read_claim(
        self->input.ring, &self->result, self->stored_result.bytes,
        self->line.degree ? self->line.degree : fqf_poly_degree(&self->input.poly),
        self->line.factors, &self->error);
    fqf_text_release(self->heap, &self->stored_result);
    return status;
}

fqf_status fqf_execution_read(fqf_execution *self)
{
    const char *factors = self->line.factors;
    fqf_status status =
        factors ? fqf_text_load(self->heap, &self->stored_result, factors, &self->error) : FQF_OK;
    if (status == FQF_OK)
        status = read_input(self);
    return status == FQF_OK && factors ? read_claim(self) : status;
}

fqf_status fqf_execution_inspect(fqf_execution *self, const char *folder)
{
    const fqf_job_options options = {.checkpoint = folder, .notice = fqf_print_notice};
    return fqf_inspect(&self->inspection, self->heap, self->kernels, &options, &self->error);
}

fqf_status fqf_execution_write(fqf_execution *self, void (*print)(FILE *, const void *),
                               const void *context)
{
    return fqf_destination_write(self->line.output, self->heap, print, context, &self->error);
}

void fqf_print_notice(void *context, const char *message)
{
    (void)context;
    fprintf(stderr, "fqfactor: %s\n", message);
}
