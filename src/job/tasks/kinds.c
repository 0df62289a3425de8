/* The names and bodies of the kinds of task, and the names of the phases. */
#include "job/tasks/kinds.h"

#include "job/stats.h"

_Static_assert((int)FQF_TASK_KINDS <= (int)FQF_MAX_TASK_KINDS, "the statistics hold every kind");

static const struct {
    const char *name;
    fqf_task_body *body;
} kinds[FQF_TASK_KINDS] = {
    [FQF_TASK_SQUAREFREE] = {"squarefree", fqf_run_squarefree},
    [FQF_TASK_FROBENIUS] = {"frobenius", fqf_run_frobenius},
    [FQF_TASK_MATRIX] = {"matrix", NULL},
    [FQF_TASK_STEP] = {"step", fqf_run_step},
    [FQF_TASK_INTERVAL] = {"interval", fqf_run_interval},
    [FQF_TASK_RANGE] = {"range", fqf_run_range},
    [FQF_TASK_REFINE] = {"refine", fqf_run_refine},
    [FQF_TASK_COFACTOR] = {"cofactor", fqf_run_cofactor},
    [FQF_TASK_TRIAL] = {"trial", fqf_run_trial},
    [FQF_TASK_FOLD] = {"fold", fqf_run_fold},
    [FQF_TASK_SEARCH] = {"search", fqf_run_search},
    [FQF_TASK_MULTIPLICITIES] = {"multiplicities", fqf_run_multiplicities},
    [FQF_TASK_RABIN] = {"rabin", fqf_run_rabin},
    [FQF_TASK_ROWS] = {"rows", fqf_run_rows},
    [FQF_TASK_PANEL] = {"panel", fqf_run_panel},
    [FQF_TASK_ELIMINATE] = {"eliminate", fqf_run_eliminate},
    [FQF_TASK_SPLIT] = {"split", fqf_run_split},
    [FQF_TASK_WARM_UP] = {"warm_up", NULL},
};

fqf_task_body *fqf_task_body_of(fqf_task_kind kind)
{
    return kinds[kind].body;
}

const char *fqf_task_kind_name(int kind)
{
    return kind >= 0 && kind < FQF_TASK_KINDS ? kinds[kind].name : NULL;
}

const char *fqf_phase_name(fqf_phase phase)
{
    static const char *const names[FQF_PHASES] = {"squarefree",       "frobenius",     "baby_steps",
                                                  "distinct_degrees", "equal_degrees", "check"};
    return names[phase];
}
