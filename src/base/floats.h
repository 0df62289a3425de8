/* The floating-point arithmetic that all bounds assume: IEEE 754 doubles, each operation rounded to
 * nearest as it is written, and no traps. Both the compiler and the thread's state must agree. */
#ifndef FQF_BASE_FLOATS_H
#define FQF_BASE_FLOATS_H

#include <fenv.h>
#include <float.h>

/* CMakeLists.txt overrides the flags that allow reordering; this stops what it could not. */
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) ||     \
    __FINITE_MATH_ONLY__
#error "fqfactor gives wrong results with -ffast-math, -Ofast or their parts: remove them"
#endif
#if FLT_EVAL_METHOD < 0 || FLT_EVAL_METHOD == 2
#error "fqfactor needs doubles without excess precision: remove -mfpmath=387 or its like"
#endif
_Static_assert(sizeof 1.0 == sizeof(double), "remove -fsingle-precision-constant");

/* A thread's rounding mode, traps, exception flags, handling of subnormals and x87 precision. */
typedef fenv_t fqf_float_state;

/* Gives this thread the default state, and returns the one that it had.
 *
 * A compiler may move arithmetic across these calls. So a function that makes them leaves its
 * arithmetic to one that it calls through a pointer, or in another file. */
static inline fqf_float_state fqf_floats_reset(void)
{
    fqf_float_state before;
    (void)fegetenv(&before);
    (void)fesetenv(FE_DFL_ENV);
    return before;
}

static inline void fqf_floats_restore(const fqf_float_state *state)
{
    (void)fesetenv(state);
}

#endif
