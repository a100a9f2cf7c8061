/* Lays out the little Markdown that the user guide is written in: headings, paragraphs, lists,
 * tables and code, with bold and code inside a line. Pictures go. Each block is translated whole.
 */
#include "gui/help.h"

#include "gui/widgets.h"

/* A link leads to its page where the manual is installed, and is plain text elsewhere. */
static gboolean replace_link(const GMatchInfo *match, GString *markup, void *data)
{
    g_autofree char *text = g_match_info_fetch(match, 1);
    g_autofree char *page = g_match_info_fetch(match, 2);
    g_autofree char *path = g_build_filename(DOCDIR, page, NULL);
    g_autofree char *uri =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_filename_to_uri(path, NULL, NULL) : NULL;
    g_autofree char *tag = uri != NULL ? g_markup_printf_escaped("<a href=\"%s\">", uri) : NULL;

    if (tag != NULL)
        g_string_append_printf(markup, "%s%s</a>", tag, text);
    else
        g_string_append(markup, text);
    return false;
}

static char *to_markup(const char *text)
{
    static const char *const rules[][2] = {
        {"\\*\\*([^*`]+)\\*\\*", "<b>\\1</b>"},
        {"`([^`]+)`", "<tt>\\1</tt>"},
    };
    g_autoptr(GRegex) link = g_regex_new("\\[([^]]+)\\]\\(([^)#]+)[^)]*\\)", 0, 0, NULL);
    g_autofree char *escaped = g_markup_escape_text(text, -1);
    char *markup = g_regex_replace_eval(link, escaped, -1, 0, 0, replace_link, NULL, NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(rules); i++) {
        g_autoptr(GRegex) regex = g_regex_new(rules[i][0], 0, 0, NULL);
        g_autofree char *before = markup;

        markup = g_regex_replace(regex, before, -1, 0, rules[i][1], 0, NULL);
    }
    return markup;
}

static GtkWidget *new_text(const char *text, const char *css_class)
{
    g_autofree char *markup = to_markup(text);
    GtkWidget *label = sp_label_new(NULL, css_class);

    g_object_set(label, "wrap", true, "yalign", 0.0, NULL);
    gtk_label_set_markup(GTK_LABEL(label), g_strdelimit(markup, "\n", ' '));
    return label;
}

static GtkWidget *new_grid(uint32_t column_spacing)
{
    return g_object_new(GTK_TYPE_GRID, "column-spacing", column_spacing, "row-spacing", 6, NULL);
}

static GtkWidget *new_table(const char *block)
{
    g_auto(GStrv) rows = g_strsplit(block, "\n", -1);
    GtkWidget *grid = new_grid(18);

    for (int32_t row = 0; rows[row] != NULL; row++) {
        g_auto(GStrv) cells = g_strsplit(rows[row], "|", -1);

        for (int32_t i = 1; row != 1 && i + 1 < (int32_t)g_strv_length(cells); i++) {
            GtkWidget *cell = new_text(g_strstrip(cells[i]), row == 0 ? "heading" : NULL);

            gtk_label_set_wrap(GTK_LABEL(cell), i > 1);
            gtk_grid_attach(GTK_GRID(grid), cell, i, row, 1, 1);
        }
    }
    return grid;
}

static GtkWidget *new_list(const char *block)
{
    g_auto(GStrv) items = g_regex_split_simple("^(-|\\d+\\.) ", block, G_REGEX_MULTILINE, 0);
    GtkWidget *grid = new_grid(8);

    for (int32_t i = 1; items[i] != NULL && items[i + 1] != NULL; i += 2) {
        g_autoptr(GString) text = g_string_new(g_strstrip(items[i + 1]));

        while (g_string_replace(text, "\n ", "\n", 0) > 0)
            continue;
        gtk_grid_attach(GTK_GRID(grid), new_text(*items[i] == '-' ? "•" : items[i], NULL), 0, i, 1,
                        1);
        gtk_grid_attach(GTK_GRID(grid), new_text(text->str, NULL), 1, i, 1, 1);
    }
    return grid;
}

static GtkWidget *new_block(const char *block)
{
    if (g_str_has_prefix(block, "```")) {
        g_autofree char *code = g_strdup(block + strcspn(block, "\n"));

        return sp_label_new(g_strstrip(g_strdelimit(code, "`", ' ')), "monospace");
    }
    if (*block == '#')
        return new_text(block + strspn(block, "# "), "heading");
    if (*block == '|')
        return new_table(block);
    if (g_str_has_prefix(block, "- ") || g_str_has_prefix(block, "1. "))
        return new_list(block);
    return new_text(block, NULL);
}

/* Returns the box for the topic's blocks. */
static GtkWidget *add_topic(GtkStack *stack, const char *title)
{
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                                  14, "margin-top", 20, "margin-bottom", 24, "margin-start", 24,
                                  "margin-end", 24, NULL);

    gtk_box_append(GTK_BOX(box), new_text(title, "title-2"));
    gtk_stack_add_titled(stack,
                         g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                                      GTK_POLICY_NEVER, "child", box, NULL),
                         NULL, title);
    return box;
}

static GtkWidget *new_topics(void)
{
    g_autoptr(GBytes) guide = g_resources_lookup_data(SP_RESOURCE_ROOT "/user-guide.md", 0, NULL);
    g_auto(GStrv) blocks = g_strsplit(g_bytes_get_data(guide, NULL), "\n\n", -1);
    GtkWidget *stack = g_object_new(GTK_TYPE_STACK, "hexpand", true, "vexpand", true, NULL);
    GtkWidget *topic = NULL;

    for (uint32_t i = 0; blocks[i] != NULL; i++) {
        const char *block = _(g_strstrip(blocks[i]));

        if (g_str_has_prefix(block, "## "))
            topic = add_topic(GTK_STACK(stack), block + 3);
        else if (topic != NULL && *block != '!')
            gtk_box_append(GTK_BOX(topic), new_block(block));
    }
    return stack;
}

void sp_help_show(GtkWindow *parent)
{
    GtkWidget *stack = new_topics();
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    GtkWidget *window = g_object_new(GTK_TYPE_WINDOW, "title", _("Switchpack Help"), "name", "help",
                                     "default-width", 920, "default-height", 640, "transient-for",
                                     parent, "destroy-with-parent", true, "titlebar",
                                     adw_header_bar_new(), "child", row, NULL);

    gtk_box_append(GTK_BOX(row), g_object_new(GTK_TYPE_STACK_SIDEBAR, "stack", stack, NULL));
    gtk_box_append(GTK_BOX(row), stack);
    sp_window_close_on(window, "Escape");
    gtk_window_present(GTK_WINDOW(window));
}
