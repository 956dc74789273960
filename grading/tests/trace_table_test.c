#include "report/page.h"
#include "tests/support/unit.h"

#include <stdlib.h>
#include <string.h>

static const char *const task_names[] = {"A", "B", "C", "D", "E", "F"};

static json_t *execution_of(size_t task_count)
{
    json_t *execution = json_object();
    for (size_t i = 0; i < task_count; i++)
        tree_append(execution, "tasks", json_pack("{ss}", "name", task_names[i]));
    return execution;
}

static json_t *add_row(json_t *execution, const char *task, const char *action, const char *place,
                       const char *before, const char *after)
{
    const int step = 1 + (int)json_array_size(json_object_get(execution, "trace"));
    json_t *row = json_pack("{si ss si ss ss ss ss}", "step", step, "task", task, "line", 10 + step,
                            "action", action, "place", place, "before", before, "after", after);
    tree_append(execution, "trace", row);
    return row;
}

static char *render(json_t *execution)
{
    char *text = NULL;
    size_t size = 0;
    const struct page page = page_for(open_memstream(&text, &size));
    page_trace(&page, execution);
    fclose(page.out);
    json_decref(execution);
    return text;
}

UNIT_TEST(each_task_has_a_column_and_so_has_the_word)
{
    json_t *execution = execution_of(2);
    add_row(execution, "A", "CAS 0->1 ok", "lock", "0", "1");
    add_row(execution, "B", "WAIT 1", "lock", "1", "1");
    json_t *last = add_row(execution, "A", "load", "lock", "1", "1");
    json_object_set_new(last, "asleep", json_pack("[s]", "B"));
    json_object_set_new(last, "repeat", json_pack("{si si}", "rows", 1, "times", 0));
    assert_new_text(render(execution), "      A                B                lock\n"
                                       "   1  :11 CAS 0->1 ok  .                0 -> 1\n"
                                       "   2  .                :12 WAIT 1       1\n"
                                       "   3  :13 load         z                1\n"
                                       "      ^ the last step runs for ever\n");
}

UNIT_TEST(up_to_six_tasks_fit_in_80_columns_and_lose_no_word)
{
    static const char *const actions[] = {
        "load", "CAS 0x100000001->0x200000002 fails",
        "CMP_REQUEUE 1, wakes B and moves C, D and E to the lock"};
    static const char *const places[] = {"lock", "table[3].queue_head", "the guarded data"};
    static const char *const values[] = {"0", "0xa5a5a5a5", "0x8000000100000002"};
    unsigned seed = 1;
    for (size_t round = 0; round < 600; round++) {
        const size_t tasks = 1 + round % COUNT_OF(task_names);
        const char *action = actions[rand_r(&seed) % 3];
        const char *after = values[rand_r(&seed) % 3];
        json_t *execution = execution_of(tasks);
        add_row(execution, task_names[tasks - 1], action, places[rand_r(&seed) % 3], "1", after);
        add_row(execution, "main", "store", places[rand_r(&seed) % 3], values[round % 3], "7");

        OWNED char *text = render(execution);
        OWNED_STRINGS struct strings lines = {0};
        OWNED_STRINGS struct strings words = {0};
        strings_add_lines(&lines, text);
        strings_add_words(&words, action);
        strings_add(&words, after);
        for (size_t i = 0; i < lines.count; i++)
            if (text_width(lines.items[i]) > 80)
                fail_msg("too wide:\n%s", text);
        for (size_t i = 0; i < words.count; i++)
            assert_non_null(strstr(text, words.items[i]));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_task_has_a_column_and_so_has_the_word),
        cmocka_unit_test(up_to_six_tasks_fit_in_80_columns_and_lose_no_word),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
