/* The message that goes with a failing status. */
#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

fqf_status fqf_fail(fqf_error *error, fqf_status status, const char *format, ...)
{
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(error->message, sizeof error->message, format, arguments);
        va_end(arguments);
    }
    return status;
}
