/* The files that make the program part of a desktop, checked by the desktop's own tools. */
#include "support/rig.h"

/* Runs a shell script in data/, with the programs on its path, $built for that folder's products
 * and $scratch for an empty folder. Without `tool` it skips the test and returns NULL. */
static char *shell(const char *tool, const char *script)
{
    g_autofree char *found = g_find_program_in_path(tool);
    g_autofree char *folder = g_test_build_filename(G_TEST_DIST, "..", "data", NULL);
    g_autofree char *whole = g_strconcat(
        "PATH=$SWITCHPACK_BIN:$PATH built=$SWITCHPACK_BIN/../data scratch=$(mktemp -d)\n"
        "trap 'rm -r \"$scratch\"' EXIT\nexec 2>&1\n",
        script, NULL);
    const char *argv[] = {strcmp(tool, "bash") == 0 ? tool : "sh", "-c", whole, NULL};
    char *output = NULL;
    int status = 0;

    if (found == NULL) {
        g_test_skip_printf("%s is not installed", tool);
        return NULL;
    }
    g_assert_true(g_spawn_sync(folder, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL,
                               &output, NULL, &status, NULL));
    if (!g_spawn_check_wait_status(status, NULL))
        g_error("%s failed:\n%s", script, output);
    return output;
}

static void check(const char *tool, const char *script, const char *expected)
{
    g_autofree char *output = shell(tool, script);

    if (output != NULL)
        g_assert_cmpstr(output, ==, expected);
}

static void test_desktop_file(void)
{
    check("desktop-file-validate", "desktop-file-validate \"$built/" APP_ID ".desktop\"", "");
}

/* The project has no web site to name, which newer validators warn of. */
static void test_metainfo(void)
{
    check("appstreamcli",
          "appstreamcli validate --no-net \"$built/" APP_ID ".metainfo.xml\" >\"$scratch/said\"\n"
          "test -s \"$scratch/said\" && ! grep '^[EW]:' \"$scratch/said\" | grep -v url-homepage",
          "");
}

static void test_schema(void)
{
    check("gsettings",
          "glib-compile-schemas --strict --targetdir=\"$scratch\" . &&\n"
          "GSETTINGS_BACKEND=memory gsettings --schemadir \"$scratch\" get " APP_ID " phosphor",
          "'white'\n");
}

static void test_mime_type(void)
{
    check("update-mime-database",
          "export XDG_DATA_HOME=$scratch XDG_DATA_DIRS=$scratch GIO_USE_VFS=local\n"
          "mkdir -p \"$scratch/mime/packages\" && \n"
          "cp \"$built/" APP_ID ".xml\" \"$scratch/mime/packages\" &&\n"
          "update-mime-database \"$scratch/mime\" && cd \"$scratch\" && echo '# empty' |\n"
          "tee a.lesson a.attempt >a.bench &&\n"
          "printf 'system unibus\\nsave nameless\\n' | switchpack-cli run - &&\n"
          "gio info -a standard::content-type a.bench nameless a.lesson a.attempt |\n"
          "grep -o 'x-switchpack-.*' && grep -c 'xml:lang=\"de\"' mime/packages/*",
          "x-switchpack-bench\nx-switchpack-bench\nx-switchpack-lesson\nx-switchpack-attempt\n3\n");
}

static void test_icons(void)
{
    check("xmllint", "xmllint --noout icons/" APP_ID ".svg icons/" APP_ID "-symbolic.svg", "");
}

static void test_manuals(void)
{
    check("groff", "for page in man/*.1 man/de/*.1; do groff -k -Tutf8 -man -ww -z \"$page\"; done",
          "");
    /* Prints each page that has changed since it was translated. */
    check("cksum",
          "cd man && for page in *.1; do\n"
          "grep -q \"cksum is $(cksum <\"$page\" | cut -d' ' -f1)\\.\" \"de/$page\" || echo "
          "\"$page\"; done",
          "");
    /* Prints each command or option of --help that the page leaves out. */
    check("groff",
          "sed 's/\\\\-/-/g' man/switchpack-cli.1 >\"$scratch/page\"\n"
          "switchpack-cli --help | grep -oE -e '^  [a-z]+' -e '--[a-z]+' | while read -r word; do\n"
          "grep -qE -e \"^\\.B[IR]? .*$word\" \"$scratch/page\" || echo \"$word\"; done",
          "");
}

#define COMPLETE                                                                                   \
    ". completion/switchpack; . completion/switchpack-cli\n"                                       \
    "tab() { COMP_WORDS=(\"$@\"); COMP_CWORD=$(($# - 1)); \"_${1//-/_}\" \"$1\"\n"                 \
    "echo \"${COMPREPLY[@]}\"; }\n"

static void test_completion(void)
{
    check("bash",
          COMPLETE "tab switchpack-cli ben; tab switchpack-cli parts dzs\n"
                   "tab switchpack-cli lesson dzs11-ins; tab switchpack-cli lesson x --so\n"
                   "tab switchpack-cli addresses dhv; tab switchpack dzs11-n",
          "benches\ndzs11-ea\ndzs11-install\n--solve\ndhv11\ndzs11-network\n");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/desktop/desktop-file", test_desktop_file);
    g_test_add_func("/desktop/metainfo", test_metainfo);
    g_test_add_func("/desktop/schema", test_schema);
    g_test_add_func("/desktop/mime-type", test_mime_type);
    g_test_add_func("/desktop/icons", test_icons);
    g_test_add_func("/desktop/manuals", test_manuals);
    g_test_add_func("/desktop/completion", test_completion);
    return g_test_run();
}
