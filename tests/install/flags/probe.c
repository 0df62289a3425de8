/* Says whether loading the library changed the floating-point state, and what it computes. */
#include <stdio.h>

#include "support/floats.h"

double nearest_integer(double x);
double rounded_square_minus(double x, double y);
double tenth(double x);

int main(void)
{
    const uint64_t at_start = test_float_state();
    (void)fesetenv(FE_DFL_ENV);
    printf("%s ", at_start == test_float_state() ? "default" : "changed");
    printf("%a %a %a\n", nearest_integer(2.25), rounded_square_minus(1 + 0x1p-30, 1), tenth(3));
    return 0;
}
