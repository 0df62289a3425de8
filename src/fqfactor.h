/* fqfactor: factoring polynomials over finite fields, on FLINT's types.
 *
 * Each call is FLINT's of the same name, with fqf_ in front, a solver at the end and a status as
 * its value. Results must be initialised; a call replaces their contents, or leaves them as they
 * were if it fails. Bad input, such as the zero polynomial, a composite characteristic or a
 * reducible field modulus, gives FQF_BAD_INPUT. Any number of threads may call at once, each with
 * its own solver or with none. */
#ifndef FQFACTOR_H
#define FQFACTOR_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <gmp.h>

#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_mod_poly_factor.h>
#include <flint/fq_nmod_poly.h>
#include <flint/fq_nmod_poly_factor.h>
#include <flint/fq_poly.h>
#include <flint/fq_poly_factor.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

#include "fqfactor_status.h"

#ifdef __cplusplus
extern "C" {
#endif

#define FQF_API __attribute__((visibility("default")))
#define FQF_CALL FQF_API __attribute__((warn_unused_result))

/* The library's version, such as "0.1.0". */
FQF_API const char *fqf_version(void);

/* ---- Options. Wherever a call takes a solver, NULL gives the defaults. Those cannot be set: on
 * NULL a setter does nothing, or returns FQF_BAD_INPUT. */

/* Holds options and the message of the last call. One thread at a time may use it. */
typedef struct fqf_solver fqf_solver;

/* NULL when out of memory. */
FQF_API fqf_solver *fqf_solver_create(void);
/* Accepts NULL. */
FQF_API void fqf_solver_destroy(fqf_solver *solver);

/* Why the solver's last call failed; empty if it did not. Valid until the next call. */
FQF_API const char *fqf_solver_message(const fqf_solver *solver);

/* Threads for one call. The default, 0, is every core that the process may run on. */
FQF_API void fqf_solver_set_threads(fqf_solver *solver, unsigned threads);
/* The budget in bytes for each machine. The default, 0, follows the machine and its cgroup. */
FQF_API void fqf_solver_set_memory(fqf_solver *solver, size_t bytes);
/* Seeds the random trials. It never changes a result. */
FQF_API void fqf_solver_set_seed(fqf_solver *solver, uint64_t seed);

/* Saves a call's work in a folder, every so many seconds (0: the default) and when it is stopped.
 * The same call on the same polynomial resumes from there. NULL, the default, saves nothing. */
FQF_CALL fqf_status fqf_solver_set_checkpoint(fqf_solver *solver, const char *folder,
                                              double every_seconds);
/* Ends a call with FQF_STOPPED before it has run that long, counting the checks of its field. The
 * default, 0, is no limit. */
FQF_API void fqf_solver_set_time_limit(fqf_solver *solver, double seconds);

/* Later versions may add members at the end. */
typedef struct {
    const char *phase;   /* a name for display, such as "baby_steps" */
    double fraction;     /* of the phase, from 0 to 1 */
    double seconds;      /* since the call began */
    double seconds_left; /* in the call, at most, by a model that follows the pace so far */
} fqf_solver_progress;

/* Callbacks run on the calling thread, and get `data` back. NULL removes one.
 *   progress: a few times a second.
 *   notice:   something that the user should know, though the call goes on.
 *   cancel:   thousands of times a second. Non-zero ends the call with FQF_STOPPED. */
FQF_API void fqf_solver_set_progress(fqf_solver *solver,
                                     void (*progress)(void *data, const fqf_solver_progress *now),
                                     void *data);
FQF_API void fqf_solver_set_notice(fqf_solver *solver,
                                   void (*notice)(void *data, const char *message), void *data);
FQF_API void fqf_solver_set_cancel(fqf_solver *solver, int (*cancel)(void *data), void *data);

/* ---- The monic irreducible factors with their multiplicities, sorted by degree and then by
 * coefficients from the highest power down. The unit is f's leading coefficient, which is also
 * stored in `lead` unless that is NULL. */

FQF_CALL fqf_status fqf_nmod_poly_factor(nmod_poly_factor_t factors, const nmod_poly_t f,
                                         fqf_solver *solver);
FQF_CALL fqf_status fqf_fmpz_mod_poly_factor(fmpz_mod_poly_factor_t factors,
                                             const fmpz_mod_poly_t f, const fmpz_mod_ctx_t field,
                                             fqf_solver *solver);
FQF_CALL fqf_status fqf_fq_nmod_poly_factor(fq_nmod_poly_factor_t factors, fq_nmod_t lead,
                                            const fq_nmod_poly_t f, const fq_nmod_ctx_t field,
                                            fqf_solver *solver);
FQF_CALL fqf_status fqf_fq_poly_factor(fq_poly_factor_t factors, fq_t lead, const fq_poly_t f,
                                       const fq_ctx_t field, fqf_solver *solver);

/* ---- The factors x - r for the roots r in the field, sorted by r. Their exponents are the
 * multiplicities, or all 1 if with_multiplicity is 0. */

FQF_CALL fqf_status fqf_nmod_poly_roots(nmod_poly_factor_t factors, const nmod_poly_t f,
                                        int with_multiplicity, fqf_solver *solver);
FQF_CALL fqf_status fqf_fmpz_mod_poly_roots(fmpz_mod_poly_factor_t factors, const fmpz_mod_poly_t f,
                                            int with_multiplicity, const fmpz_mod_ctx_t field,
                                            fqf_solver *solver);
FQF_CALL fqf_status fqf_fq_nmod_poly_roots(fq_nmod_poly_factor_t factors, const fq_nmod_poly_t f,
                                           int with_multiplicity, const fq_nmod_ctx_t field,
                                           fqf_solver *solver);
FQF_CALL fqf_status fqf_fq_poly_roots(fq_poly_factor_t factors, const fq_poly_t f,
                                      int with_multiplicity, const fq_ctx_t field,
                                      fqf_solver *solver);

/* ---- Sets *irreducible to 1 or 0. Unlike in FLINT, a constant is not irreducible. */

FQF_CALL fqf_status fqf_nmod_poly_is_irreducible(int *irreducible, const nmod_poly_t f,
                                                 fqf_solver *solver);
FQF_CALL fqf_status fqf_fmpz_mod_poly_is_irreducible(int *irreducible, const fmpz_mod_poly_t f,
                                                     const fmpz_mod_ctx_t field,
                                                     fqf_solver *solver);
FQF_CALL fqf_status fqf_fq_nmod_poly_is_irreducible(int *irreducible, const fq_nmod_poly_t f,
                                                    const fq_nmod_ctx_t field, fqf_solver *solver);
FQF_CALL fqf_status fqf_fq_poly_is_irreducible(int *irreducible, const fq_poly_t f,
                                               const fq_ctx_t field, fqf_solver *solver);

#ifdef __cplusplus
}
#endif

#endif
