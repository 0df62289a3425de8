/* The order to stop. */
#include "job/ranks/dismissal.h"

#include "job/job.h"

void fqf_stop_others(fqf_wire *wire, fqf_status status, const fqf_error *error, bool again)
{
    fqf_message stop = {.type = FQF_MESSAGE_STOP, .ending = {.status = status, .again = again}};
    if (error)
        stop.ending.error = *error;
    for (int rank = 1; rank < wire->transport->ranks; rank++)
        fqf_wire_send(wire, rank, &stop, NULL, 0);
}

void fqf_dismiss_others(const fqf_transport *transport, slong number, fqf_status status)
{
    if (!transport)
        return;
    fqf_stop_others(&(fqf_wire){.transport = transport, .attempt = number}, status, NULL, false);
    transport->flush(transport->context);
}

void fqf_job_dismiss(const fqf_transport *transport, fqf_status status)
{
    fqf_dismiss_others(transport, 0, status);
}
