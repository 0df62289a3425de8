/* Expressions like the kernels', which a compiler that takes liberties gets wrong. */
#include "base/floats.h"

double nearest_integer(double x)
{
    return (x + 0x1.8p52) - 0x1.8p52;
}

double rounded_square_minus(double x, double y)
{
    return x * x - y;
}

double tenth(double x)
{
    return x / 10;
}
