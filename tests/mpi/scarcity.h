/* Makes malloc fail in the project's own code, which uses it for messages. MPI's and FLINT's calls,
 * and the heap's, are left alone. */
#ifndef FQF_TESTS_MPI_SCARCITY_H
#define FQF_TESTS_MPI_SCARCITY_H

/* That many more calls succeed, and then none. */
void scarcity_after(long calls);
/* The same, but only one fails. */
void scarcity_once_after(long calls);
/* Returns the number that have failed. */
long scarcity_end(void);

#endif
