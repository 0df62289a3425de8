/* Reading fqfactor's own JSON: polynomials, and results of `factor`. */
#ifndef FQF_IO_JSON_H
#define FQF_IO_JSON_H

#include <jansson.h>

#include "io/field/resolver.h"
#include "job/job.h"

/* Whether the text opens as a JSON object does. */
bool fqf_json_detect(const char *text);

/* Parses an object of format 1. The caller releases it with json_decref, whatever the status. */
FQF_MUST_USE fqf_status fqf_json_parse(json_t **root, const char *text, const char *name,
                                       fqf_error *error);
/* Makes root's field the statement of a source, whose parser has been initialised. */
FQF_MUST_USE fqf_status fqf_json_field(fqf_field_source *source, const json_t *root,
                                       fqf_error *error);

/* These need a guard. The first reads an object's "coefficients". The second reads the claim that
 * `verify` checks, and is FQF_WRONG_RESULT if that is not about a polynomial of the given degree.
 */
FQF_MUST_USE fqf_status fqf_json_poly(fqf_ring *ring, fqf_poly *poly, const json_t *object,
                                      const char *name, fqf_error *error);
FQF_MUST_USE fqf_status fqf_json_claim(fqf_ring *ring, fqf_job_result *claim, const json_t *root,
                                       slong degree, const char *name, fqf_error *error);

#endif
