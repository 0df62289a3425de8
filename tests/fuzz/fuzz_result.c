/* Fuzzes the reader of stored results, and `verify` on what it lets through. */
#include "fuzz/harness.h"
#include "io/json.h"

typedef struct {
    fuzz_case *self;
    json_t *root;
} stored;

static fqf_status verify(void *argument)
{
    const stored *result = argument;
    fuzz_case *self = result->self;
    fqf_read_request request = {.text = "3*(x+1)^2*(x^2+1)",
                                .name = "-e",
                                .field = self->choice % 2 ? "7^2" : "7",
                                .result = result->root};
    fqf_input *input = &self->input;
    fqf_job_result claim = {0};
    fqf_job_options options = {.command = FQF_COMMAND_VERIFY, .threads = 1};
    fqf_status status = fqf_read(self->heap, self->kernels, &request, input, &self->error);
    if (status == FQF_OK)
        status = fqf_json_claim(input->ring, &claim, result->root, 4, "data", &self->error);
    if (status == FQF_OK)
        status = fqf_job_run(input->ring, &input->poly, &options, NULL, &claim, &self->error);
    return status;
}

static fqf_status parse_and_verify(void *argument)
{
    stored result = {argument, NULL};
    fuzz_case *self = argument;
    fqf_status status = fqf_json_parse(&result.root, self->text, "data", &self->error);
    if (status == FQF_OK)
        status = fqf_guard(self->heap, verify, &result, &self->error);
    json_decref(result.root);
    return status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_run(data, size, true, parse_and_verify);
    return 0;
}
