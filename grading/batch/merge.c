/* futexlab merge: joins shards into the folder that one whole batch would have written. */
#include "batch/reports.h"
#include "batch/store.h"

#include <stdlib.h>
#include <string.h>

static json_t *read_shard(const char *folder, const char *output)
{
    json_t *manifest = store_read_manifest(folder);
    if (!manifest)
        fatal(EXIT_USAGE, "%s is not the output of futexlab batch", folder);
    if (!json_is_true(json_object_get(manifest, "complete")))
        fatal(EXIT_USAGE, "%s is unfinished. Run its batch again; it resumes.", folder);
    OWNED char *from = realpath(folder, NULL);
    OWNED char *to = realpath(output, NULL);
    if (from && to && text_equal(from, to))
        fatal(EXIT_USAGE, "%s is both a shard and --output. Name a new folder.", folder);
    return manifest;
}

static void require_alike(const json_t *first, const json_t *other, const char *first_folder,
                          const char *other_folder)
{
    static const char *const fields[][2] = {
        {"shards", "numbers of shards"},
        {"class", "lists of students"},
        {"rubric", "labs, tests, weights or options"},
    };
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        if (!json_equal(json_object_get(first, fields[i][0]), json_object_get(other, fields[i][0])))
            fatal(EXIT_USAGE, "%s and %s were graded with different %s. Run the older one again.",
                  first_folder, other_folder, fields[i][1]);
    }
}

static void require_each_once(const json_t *shards, const struct strings *folders)
{
    int count = tree_integer(json_array_get(shards, 0), "shards");
    for (int index = 1; index <= count; index++) {
        const char *holder = NULL;
        for (size_t i = 0; i < folders->count; i++) {
            if (tree_integer(json_array_get(shards, i), "shard") != index)
                continue;
            if (holder)
                fatal(EXIT_USAGE, "%s and %s are both shard %d/%d. Name only one.", holder,
                      folders->items[i], index, count);
            holder = folders->items[i];
        }
        if (!holder)
            fatal(EXIT_USAGE, "shard %d/%d is missing. Grade it, and name its folder too.", index,
                  count);
    }
}

static void copy_results(const json_t *manifest, const char *folder, const char *output,
                         struct strings *keys)
{
    size_t i;
    const json_t *item;
    json_array_foreach (json_object_get(manifest, "students"), i, item) {
        const char *key = json_string_value(item);
        if (!key || !*key || *key == '.' || strchr(key, '/'))
            fatal(EXIT_USAGE, "the list of students in %s is damaged. Run its batch again.",
                  folder);
        json_t *result = store_read_result(folder, key);
        if (!result)
            fatal(EXIT_USAGE, "%s has no result for %s. Run its batch again.", folder, key);
        store_write_result(output, key, result);
        strings_add(keys, key);
        json_decref(result);
    }
}

static json_t *join(const json_t *shards, const struct strings *folders, const char *output)
{
    OWNED_STRINGS struct strings keys = {0};
    for (size_t i = 0; i < folders->count; i++)
        copy_results(json_array_get(shards, i), folders->items[i], output, &keys);
    strings_sort(&keys);
    json_t *manifest = json_deep_copy(json_array_get(shards, 0));
    json_object_update_new(manifest,
                           json_pack("{s:i, s:i, s:[]}", "shard", 1, "shards", 1, "students"));
    tree_append_texts(manifest, "students", &keys);
    store_write_manifest(output, manifest);
    printf("Merged %zu students from %zu shards.\n", keys.count, folders->count);
    return manifest;
}

static enum exit_status run_merge(const struct arguments *arguments)
{
    const struct strings *folders = &arguments->operands;
    if (folders->count == 0)
        fatal(EXIT_USAGE,
              "name the shards' folders, as in: futexlab merge shard-* --output results");
    const char *output = reports_output_from(arguments);
    struct gradebook *book = reports_gradebook_from(arguments);
    json_t *shards = json_array();
    for (size_t i = 0; i < folders->count; i++) {
        json_array_append_new(shards, read_shard(folders->items[i], output));
        require_alike(json_array_get(shards, 0), json_array_get(shards, i), folders->items[0],
                      folders->items[i]);
    }
    require_each_once(shards, folders);

    store_claim(output);
    json_t *manifest = join(shards, folders, output);
    enum exit_status status = reports_write(output, manifest, book);
    json_decref(manifest);
    json_decref(shards);
    gradebook_free(book);
    return status;
}

static const struct command merge = {
    .name = "merge",
    .summary = "join the results of batch --shard",
    .operands = "SHARD_DIR...",
    .options =
        (const struct command_option[]){OPTION_RESULTS, OPTION_GRADEBOOK, OPTION_COLUMN, {0}},
    .run = run_merge,
};
REGISTER_COMMAND(merge)
