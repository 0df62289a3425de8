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

/* A field for each back end and each width of number, small enough for many runs. */
static inline test_fields test_back_ends(void)
{
    static const test_field fields[] = {{"2", 1, TEST_SPARSE},       {"3", 1, TEST_SPARSE},
                                        {"2^60-93", 1, TEST_SPARSE}, {"2^89-1", 1, TEST_SPARSE},
                                        {"2", 9, TEST_SPARSE},       {"7", 2, TEST_DENSE}};
    return TEST_FIELDS(fields);
}

static inline void test_once_a_back_end(void **state)
{
    for (size_t i = 0; i < test_back_ends().count; i++)
        test_run_once(test_back_ends().fields[i], *(const test_body *)*state, NULL);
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
