/* Fields for tests, from short descriptions. */
#ifndef FQF_TESTS_SUPPORT_FIELDS_H
#define FQF_TESTS_SUPPORT_FIELDS_H

#include "ring/field.h"

typedef enum {
    TEST_SPARSE,    /* a binomial where there is one, else a few small terms */
    TEST_DENSE,     /* random */
    TEST_CYCLOTOMIC /* 1 + a + ... + a^k, which needs no search: p must generate (Z/(k + 1))* */
} test_modulus_kind;

/* p is "65537", "2^127-1" or "3*2^189+1", and is trusted to be prime. After "<" or ">" it is the
 * nearest prime on that side: "<2^64". The modulus is the same in every run. */
typedef struct {
    const char *p;
    slong k;
    test_modulus_kind modulus;
} test_field;

typedef struct {
    const test_field *fields;
    size_t count;
} test_fields;

#define TEST_COUNT(array) (sizeof(array) / sizeof *(array))
#define TEST_FIELDS(array) ((test_fields){array, TEST_COUNT(array)})

/* A few fields for each of the four back ends, and for each way that one of them works. */
test_fields test_usual_fields(void);

void test_parse_prime(fmpz_t p, const char *text);
/* The nearest prime below (direction -1) or above (1) p, in place. */
void test_step_to_prime(fmpz_t p, int direction);
/* Release with fqf_field_clear. */
void test_field_init(fqf_field *field, test_field description);

#endif
