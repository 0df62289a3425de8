/* Tests of code that is the same on every kernel set, and so runs once on each usual field. */
#ifndef FQF_TESTS_SUPPORT_ONCE_H
#define FQF_TESTS_SUPPORT_ONCE_H

#include "support/context.h"

static inline void test_once_a_field(void **state)
{
    const test_body *body = *state;
    test_fields fields = test_usual_fields();
    for (size_t i = 0; i < fields.count; i++)
        test_run_once(fields.fields[i], *body, NULL);
}

/* A cmocka test, named after its body. */
#define TEST_ONCE_A_FIELD(body)                                                                    \
    {                                                                                              \
        .name = #body, .test_func = test_once_a_field, .initial_state = (test_body[])              \
        {                                                                                          \
            body                                                                                   \
        }                                                                                          \
    }

#endif
