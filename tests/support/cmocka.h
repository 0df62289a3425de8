/* cmocka, with the headers that must come before it. */
#ifndef FQF_TESTS_SUPPORT_CMOCKA_H
#define FQF_TESTS_SUPPORT_CMOCKA_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#endif
