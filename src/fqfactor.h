/* fqfactor: factoring polynomials over finite fields. The public interface. */
#ifndef FQFACTOR_H
#define FQFACTOR_H

#include "fqfactor_status.h"

#endif
