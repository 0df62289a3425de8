/* Fuzzes the reader of stored results, and `verify` on what it lets through. */
#include "fuzz/harness.h"
#include "io/json.h"

static fqf_status verify(void *argument)
{
    fuzz_case *self = argument;
    fqf_read_request request = {.text = "3*(x+1)^2*(x^2+1)",
                                .name = "-e",
                                .field = self->choice % 2 ? "7^2" : "7",
                                .result_text = self->text,
                                .result_name = "data"};
    fqf_input *input = &self->input;
    fqf_job_result claim = {0};
    fqf_job_options options = {.command = FQF_COMMAND_VERIFY, .threads = 1};
    fqf_status status = fqf_read(self->heap, self->kernels, &request, input, &self->error);
    if (status == FQF_OK)
        status = fqf_json_read_claim(input->ring, &claim, self->text, 4, "data", &self->error);
    if (status == FQF_OK)
        status = fqf_job_run(input->ring, &input->poly, &options, NULL, &claim, &self->error);
    return status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_run(data, size, true, verify);
    return 0;
}
