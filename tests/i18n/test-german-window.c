/* The window in German: no label or tooltip on any page, menu or dialog is left in English. */
#include "catalog/catalog.h"
#include "gui/desk.h"
#include "gui/training/tutor.h"
#include "gui/workspace.h"
#include "i18n/german.h"
#include "script/command.h"

#include <stdio.h>

static uint32_t texts_read;

/* Every word of the German catalogue, and every name that scripts use, which stays English. */
static GHashTable *vocabulary;

static GStrv words_of(const char *text)
{
    g_autofree char *lower = g_utf8_strdown(text, -1);

    return g_regex_split_simple("\\PL+", lower, 0, 0);
}

static void learn(const char *text)
{
    g_auto(GStrv) words = words_of(text);

    for (uint32_t i = 0; words[i] != NULL; i++)
        g_hash_table_add(vocabulary, g_strdup(words[i]));
}

static void learn_catalogue(void)
{
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "..", "po", "de.po", NULL);
    g_autofree char *text = NULL;
    bool german = false;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));

    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);

    for (char **line = lines; *line != NULL; line++) {
        german = g_str_has_prefix(*line, "msgstr") || (german && **line == '"');
        if (!german)
            continue;

        g_autoptr(GString) plain = g_string_new(*line);

        g_string_replace(plain, "\\n", " ", 0);
        g_string_replace(plain, "_", "", 0);
        learn(plain->str);
    }
}

#define learn_table(table)                                                                         \
    for (size_t row = 0; (table) != NULL && (table)[row].name != NULL; row++)                      \
    learn((table)[row].name)

static void learn_names(void)
{
    g_autoptr(GPtrArray) commands = sp_commands_list();
    for (const SpModel *const *model = sp_catalog_models(); *model != NULL; model++) {
        learn((*model)->name);
        learn(_((*model)->title));
        learn_table((*model)->controls);
        learn_table((*model)->ports);
        learn_table((*model)->faults);
        learn_table((*model)->leds);
    }
    for (uint32_t i = 0; i < commands->len; i++)
        learn(((const SpCommand *)commands->pdata[i])->name);
    learn("psw sp pc ion");
}

/* Capitals are what is printed on the hardware, such as the names of registers and keys. DEC's
 * options end in 11. */
static bool has_strange_word(const char *text)
{
    g_autoptr(GRegex) printed = g_regex_new("\\b([A-Z0-9]+|[a-z]+11)\\b|_", 0, 0, NULL);
    g_autofree char *prose = g_regex_replace_literal(printed, text, -1, 0, "", 0, NULL);
    g_auto(GStrv) words = words_of(prose);

    for (uint32_t i = 0; words[i] != NULL; i++) {
        if (strlen(words[i]) > 1 && !g_hash_table_contains(vocabulary, words[i]))
            return true;
    }
    return false;
}

static bool is_name(const char *text)
{
    return g_regex_match_simple("^[a-z0-9-]+$", text, 0, 0);
}

static void check_text(GtkWidget *widget, const char *text)
{
    if (text == NULL || *text == '\0')
        return;
    texts_read++;
    /* The later tests find text that was never marked, or was put together from pieces. */
    if ((!is_name(text) && !g_str_equal(_(text), text)) || has_strange_word(text) ||
        g_regex_match_simple("(^|: )(on|off|none|odd|even|internal|external)$|(^| "
                             ")([Tt]he|[Tt]his|[Nn]ot|no|is|are|of|and|to|with|for|from) ",
                             text, G_REGEX_MULTILINE, 0)) {
        g_test_message("in English, in a %s: %s", G_OBJECT_TYPE_NAME(widget), text);
        g_test_fail();
    }
}

/* This reads hidden widgets too, such as those of closed menus. */
static void check_widget(GtkWidget *widget)
{
    /* The search in libadwaita's preferences is its own, and is never shown. */
    if ((ADW_IS_STATUS_PAGE(widget) || GTK_IS_SEARCH_ENTRY(widget)) &&
        ADW_IS_PREFERENCES_WINDOW(gtk_widget_get_root(widget)))
        return;
    check_text(widget, gtk_widget_get_tooltip_text(widget));
    if (GTK_IS_LABEL(widget))
        check_text(widget, gtk_label_get_use_markup(GTK_LABEL(widget))
                               ? gtk_label_get_text(GTK_LABEL(widget))
                               : gtk_label_get_label(GTK_LABEL(widget)));
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        check_widget(child);
}

/* German is longer than English, and must still fit the smallest screen. */
static void check_window(Desk *desk, const char *scene, const char *page)
{
    g_autofree char *shot = g_strjoin("-", "german", scene, page, NULL);
    int width = 0;

    desk_settle(desk);
    desk_shoot(desk, shot);
    gtk_widget_measure(GTK_WIDGET(desk->window), GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL,
                       NULL);
    if (width > 1280) {
        g_test_message("%s needs a window %d wide", shot, width);
        g_test_fail();
    }
}

/* A page is made when it is first shown, and is kept from then on. */
static void visit_pages(Desk *desk, const char *scene)
{
    for (const SpPageInfo *const *each = sp_pages(); *each != NULL; each++) {
        if (desk_show_page(desk, *each))
            check_window(desk, scene, (*each)->id);
    }
    texts_read = 0;
    check_widget(GTK_WIDGET(desk->window));
    g_assert_cmpuint(texts_read, >, 100);
}

static void test_start_page(void)
{
    g_autoptr(Desk) desk = desk_new(NULL);

    desk_find("Standardaufbauten");
    check_window(desk, "start", NULL);
    check_widget(GTK_WIDGET(desk->window));
}

static void test_bench(const void *bench)
{
    g_autoptr(Desk) desk = desk_new(bench);

    desk_find("Verkabelung");
    visit_pages(desk, bench);
    sp_link_show_page(desk->link, "board");
    sp_link_select(desk->link, "host");
    desk_click(desk, "Aktueller Zustand");
    for (uint32_t i = 0; i < desk_snapshot(desk)->n_parts; i++) {
        g_autofree char *name = g_strdup(desk_snapshot(desk)->parts[i].name);

        sp_link_select(desk->link, name);
        desk_settle(desk);
        check_widget(desk_find("board"));
    }
}

static void check_dialog(Desk *desk, const char *name)
{
    g_autofree char *shot = g_strconcat("german-", name, NULL);

    texts_read = 0;
    check_widget(desk_find(name));
    g_assert_cmpuint(texts_read, >, 2);
    desk_shoot(desk, shot);
    desk_press(desk, "Escape");
    desk_wait(desk_peek(name) == NULL);
}

static void test_dialogs(void)
{
    static const char *const menus[] = {"add-part", "actions:mux", "mux.J1", "pull"};
    g_autoptr(Desk) desk = desk_new("dzs11-network");

    for (size_t i = 0; i < G_N_ELEMENTS(menus); i++) {
        desk_click(desk, menus[i]);
        check_dialog(desk, g_str_equal(menus[i], "pull") ? "confirm-move" : "GtkPopover");
    }
    desk_press(desk, "F1");
    check_dialog(desk, "help");
    desk_focus_terminal(desk, "term0");
    desk_press(desk, "F5");
    check_dialog(desk, "set-up");
}

static void test_lesson(const void *lesson)
{
    g_autoptr(Desk) desk = desk_new(NULL);
    g_autofree char *button = g_strconcat("start-lesson:", lesson, NULL);

    desk_click(desk, button);
    desk_wait(sp_tutor_view(desk_snapshot(desk)) != NULL);
    desk_await_text("lesson", "Tipp");
    visit_pages(desk, lesson);
}

int main(int argc, char **argv)
{
    if (!speak_german("locale-for-window")) {
        puts("1..0 # SKIP " NO_GERMAN);
        return 0;
    }
    desk_init(&argc, &argv);

    g_auto(GStrv) benches = sp_catalog_list("benches", ".bench");

    vocabulary = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    learn_catalogue();
    learn_names();
    g_test_add_func("/german/start-page", test_start_page);
    g_test_add_func("/german/dialogs", test_dialogs);
    for (uint32_t i = 0; benches[i] != NULL; i++) {
        g_autofree char *path = g_strconcat("/german/bench/", benches[i], NULL);

        g_test_add_data_func(path, benches[i], test_bench);
    }
    g_test_add_data_func("/german/lesson", "dzs11-install", test_lesson);
    g_test_add_data_func("/german/exercise", "dl11-troubleshoot", test_lesson);
    return g_test_run();
}
