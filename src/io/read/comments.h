/* Finding comments, which the tokenizer passes over. */
#ifndef FQF_IO_READ_COMMENTS_H
#define FQF_IO_READ_COMMENTS_H

#include <stdbool.h>

static inline bool fqf_opens_block_comment(const char *at)
{
    return (*at == '/' || *at == '(') && at[1] == '*';
}

/* Whether a spreadsheet's error value starts here: #N/A, #DIV/0!, #NAME? or a translation. */
bool fqf_is_failed_cell(const char *at);

/* at itself if no comment starts there, or one that is never closed. *opens_line says whether `at`
 * does, and is set if the comment holds a line break. */
const char *fqf_past_comment(const char *at, bool *opens_line);

#endif
