/* fqfactor: factoring polynomials over finite fields. The public interface. */
#ifndef FQFACTOR_H
#define FQFACTOR_H

#ifdef __cplusplus
extern "C" {
#endif

/* The outcome of a call. The values are the program's exit statuses. */
typedef enum {
    FQF_OK = 0,
    FQF_WRONG_RESULT = 1, /* a result given for verification is wrong */
    FQF_BAD_INPUT = 2,
    FQF_NO_RESOURCE = 3,  /* not enough memory, or a file could not be read or written */
    FQF_CHECK_FAILED = 4, /* the computed factors do not multiply back to the input */
    FQF_STOPPED = 75      /* stopped on request before the end */
} fqf_status;

#ifdef __cplusplus
}
#endif

#endif
