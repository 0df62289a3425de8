/* cmocka, with the headers that must come before it. */
#ifndef FQF_TESTS_SUPPORT_CMOCKA_H
#define FQF_TESTS_SUPPORT_CMOCKA_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

/* cmocka 2.0 gives this attribute a mode that GCC 10 rejects. */
#if __GNUC__ == 10
#define access(...)
#endif
#include <cmocka.h>
#undef access

#endif
