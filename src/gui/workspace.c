#include "gui/workspace.h"

#include "gui/settings.h"
#include "gui/widgets.h"
#include "registry.h"

#define SIDEBAR_WIDTH 220
#define PANE_WIDTH 320
#define HANDLE_HEIGHT                                                                              \
    5 /* Of a paned's wide handle. A narrow one takes clicks from its neighbours. */

#define DECLARE(name) extern const SpPageInfo name;
#define ADDRESS(name) &(name),

SP_EACH_PAGE(DECLARE)

typedef struct {
    const SpPageInfo *info;
    GtkWidget *widget;
} Placed;

struct _SpWorkspace {
    AdwBin parent;
    SpCoreLink *link;
    GActionMap *actions;
    GArray *placed;
    GtkWidget *split;
    GtkWidget *top;
    GtkWidget *sidebar;
    GtkWidget *centre;
    GtkWidget *notebook;
    GtkWidget *pane;
    GtkWidget *switcher;
    int32_t first_height; /* Of the bottom pages, before the user moved the divider. */
};

G_DEFINE_FINAL_TYPE(SpWorkspace, sp_workspace, ADW_TYPE_BIN)

static int compare_pages(const void *a, const void *b)
{
    const SpPageInfo *one = *(const SpPageInfo *const *)a;
    const SpPageInfo *other = *(const SpPageInfo *const *)b;

    return one->order != other->order ? one->order - other->order : strcmp(one->id, other->id);
}

const SpPageInfo *const *sp_pages(void)
{
    static const SpPageInfo *pages[] = {SP_EACH_PAGE(ADDRESS) NULL};
    static bool sorted;

    if (!sorted)
        qsort(pages, G_N_ELEMENTS(pages) - 1, sizeof pages[0], compare_pages);
    sorted = true;
    return pages;
}

static bool applies(const SpPageInfo *info, SpCoreLink *link)
{
    const SpSnapshot *snapshot = sp_link_snapshot(link);

    return snapshot->n_parts > 0 && (info->applies == NULL || info->applies(link, snapshot));
}

bool sp_workspace_has_lesson(SpCoreLink *link)
{
    for (const SpPageInfo *const *page = sp_pages(); *page != NULL; page++) {
        if ((*page)->owns_bench && applies(*page, link))
            return true;
    }
    return false;
}

static void update_pages(SpWorkspace *self)
{
    uint32_t shown[SP_PLACE_NONE] = {0};

    for (uint32_t i = 0; i < self->placed->len; i++) {
        const Placed *page = &g_array_index(self->placed, Placed, i);
        const bool visible = applies(page->info, self->link);

        /* The switcher follows the stack's page, not its widget. */
        if (page->info->place == SP_PLACE_CENTRE)
            gtk_stack_page_set_visible(gtk_stack_get_page(GTK_STACK(self->centre), page->widget),
                                       visible);
        gtk_widget_set_visible(page->widget, visible);
        shown[page->info->place] += visible;
    }
    gtk_widget_set_visible(self->sidebar, shown[SP_PLACE_SIDEBAR] > 0);
    gtk_widget_set_visible(self->pane, shown[SP_PLACE_PANE] > 0);
    gtk_widget_set_visible(self->switcher, shown[SP_PLACE_CENTRE] > 1);
}

static void set_expanded(SpWorkspace *self, bool expanded)
{
    g_action_group_change_action_state(G_ACTION_GROUP(self->actions), "expand-pages",
                                       g_variant_new_boolean(expanded));
}

/* Each system's console is the one centre page that applies only to some benches. */
static bool is_console(const SpWorkspace *self, const SpPageInfo *info)
{
    return info->place == SP_PLACE_CENTRE && info->applies != NULL && applies(info, self->link);
}

static const Placed *find_page(const SpWorkspace *self, const char *id)
{
    if (g_str_has_prefix(id, "terminal:"))
        id = "terminals";
    for (uint32_t i = 0; i < self->placed->len; i++) {
        const Placed *page = &g_array_index(self->placed, Placed, i);

        if (strcmp(page->info->id, id) == 0 ||
            (strcmp(id, "console") == 0 && is_console(self, page->info)))
            return page;
    }
    return NULL;
}

static void on_show_page(SpWorkspace *self, const char *id)
{
    const Placed *page = find_page(self, id);
    GtkNotebook *notebook = GTK_NOTEBOOK(self->notebook);

    if (page == NULL || !gtk_widget_get_visible(page->widget))
        return;
    if (page->info->place == SP_PLACE_NOTEBOOK) {
        gtk_notebook_set_current_page(notebook, gtk_notebook_page_num(notebook, page->widget));
    } else if (page->info->place == SP_PLACE_CENTRE) {
        set_expanded(self, false);
        gtk_stack_set_visible_child(GTK_STACK(self->centre), page->widget);
    }
}

static void on_bench_replaced(SpWorkspace *self)
{
    update_pages(self);
    set_expanded(self, false);
    for (uint32_t i = self->placed->len; i-- > 0;) {
        const SpPageInfo *info = g_array_index(self->placed, Placed, i).info;

        if (strcmp(info->id, "terminals") == 0 || strcmp(info->id, "board") == 0)
            on_show_page(self, info->id);
    }
}

static void focus_page(GSimpleAction *action, GVariant *id, void *data)
{
    SpWorkspace *self = data;
    const Placed *page = find_page(self, g_variant_get_string(id, NULL));

    if (page == NULL)
        return;
    sp_link_show_page(self->link, g_variant_get_string(id, NULL));
    if (!gtk_widget_get_mapped(page->widget))
        return;

    GtkWidget *first =
        g_object_get_data(G_OBJECT(adw_bin_get_child(ADW_BIN(page->widget))), SP_FIRST_FOCUS);

    if (first != NULL)
        gtk_widget_grab_focus(first);
    else
        gtk_widget_child_focus(page->widget, GTK_DIR_TAB_FORWARD);
}

static void change_expanded(GSimpleAction *action, GVariant *state, void *data)
{
    const SpWorkspace *self = data;

    g_simple_action_set_state(action, state);
    gtk_widget_set_visible(self->top, !g_variant_get_boolean(state));
}

static void step_page(GSimpleAction *action, GVariant *step, void *data)
{
    const SpWorkspace *self = data;
    gboolean handled = false;

    g_signal_emit_by_name(self->notebook, "change-current-page", g_variant_get_int32(step),
                          &handled);
}

static void step_area(GSimpleAction *action, GVariant *step, void *data)
{
    SpWorkspace *self = data;
    GtkWidget *const areas[] = {self->sidebar, self->centre, self->notebook, self->pane};
    const int32_t count = G_N_ELEMENTS(areas);
    GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
    GtkWidget *focus = gtk_root_get_focus(root);
    int32_t at = g_variant_get_int32(step) > 0 ? count - 1 : 0;

    for (int32_t i = 0; i < count && focus != NULL; i++) {
        if (focus == areas[i] || gtk_widget_is_ancestor(focus, areas[i]))
            at = i;
    }
    gtk_root_set_focus(root, NULL);
    for (int32_t tried = 0; tried < count; tried++) {
        at = (at + count + g_variant_get_int32(step)) % count;
        if (gtk_widget_get_mapped(areas[at]) &&
            gtk_widget_child_focus(areas[at], GTK_DIR_TAB_FORWARD))
            break;
    }
    gtk_window_set_focus_visible(GTK_WINDOW(root), true);
}

static void place_page(SpWorkspace *self, const SpPageInfo *info)
{
    const Placed page = {info, sp_lazy_new(self->link, info->create)};

    gtk_widget_set_name(page.widget, info->id);
    g_array_append_val(self->placed, page);
    if (info->place == SP_PLACE_NOTEBOOK) {
        GtkWidget *tab = gtk_label_new(_(info->title));
        g_autofree char *name = g_strconcat("tab:", info->id, NULL);

        gtk_widget_set_name(tab, name);
        gtk_notebook_append_page(GTK_NOTEBOOK(self->notebook), page.widget, tab);
        sp_widget_set_names(gtk_widget_get_parent(tab), NULL, _(info->title));
    } else if (info->place == SP_PLACE_CENTRE) {
        gtk_stack_add_titled(GTK_STACK(self->centre), page.widget, info->id, _(info->title));
    } else if (info->place == SP_PLACE_SIDEBAR) {
        gtk_widget_set_size_request(page.widget, SIDEBAR_WIDTH, -1);
        gtk_box_prepend(GTK_BOX(self->sidebar), page.widget);
    } else {
        gtk_widget_set_size_request(page.widget, PANE_WIDTH, -1);
        gtk_box_append(GTK_BOX(self->pane), page.widget);
    }
}

static GtkWidget *new_side(void)
{
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "hexpand", false, NULL);

    gtk_box_append(GTK_BOX(box), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    return box;
}

static GtkWidget *new_notebook(void)
{
    GtkWidget *notebook = g_object_new(GTK_TYPE_NOTEBOOK, "scrollable", true, "show-border", false,
                                       "name", "pages", "height-request", 160, NULL);
    GtkWidget *tools = g_object_new(GTK_TYPE_BOX, "margin-end", 4, NULL);
    GtkWidget *tile = sp_icon_button_new(GTK_TYPE_TOGGLE_BUTTON, "tile-terminals",
                                         "view-grid-symbolic", _("Tile the Terminals"));
    GtkWidget *expand = sp_icon_button_new(GTK_TYPE_TOGGLE_BUTTON, "expand-pages",
                                           "view-fullscreen-symbolic", _("Fill the Window"));

    gtk_widget_add_css_class(notebook, "pages");
    gtk_actionable_set_action_name(GTK_ACTIONABLE(expand), "win.expand-pages");
    gtk_actionable_set_action_name(GTK_ACTIONABLE(tile), "win.tile-terminals");
    gtk_box_append(GTK_BOX(tools), tile);
    gtk_box_append(GTK_BOX(tools), expand);
    gtk_notebook_set_action_widget(GTK_NOTEBOOK(notebook), tools, GTK_PACK_END);
    return notebook;
}

static void place_divider(void *data)
{
    SpWorkspace *self = data;
    const int32_t remembered = g_settings_get_int(sp_settings(), "pages-height");
    const int32_t height = gtk_widget_get_height(self->split);

    self->first_height =
        remembered > 0 ? MIN(remembered, height * 3 / 4) : MIN(height * 40 / 100, 440);
    gtk_paned_set_position(GTK_PANED(self->split), height - self->first_height - HANDLE_HEIGHT);
}

/* The divider can be placed once the height is known, which is in the middle of a layout. */
static void on_split_measured(SpWorkspace *self)
{
    if (self->first_height != 0 || gtk_widget_get_height(self->split) == 0)
        return;
    self->first_height = -1;
    sp_call_soon(self, place_divider);
}

void sp_workspace_remember(SpWorkspace *workspace)
{
    const int32_t height = gtk_widget_get_height(workspace->notebook);

    if (gtk_widget_get_mapped(workspace->top) && height > 0 && height != workspace->first_height)
        g_settings_set_int(sp_settings(), "pages-height", MIN(height, 10000));
}

/* A notebook that loses its front page turns to the next, which it cannot do outside a window. */
static void sp_workspace_dispose(GObject *object)
{
    GtkNotebook *notebook = (GtkNotebook *)g_steal_pointer(&SP_WORKSPACE(object)->notebook);

    while (notebook != NULL && gtk_notebook_get_n_pages(notebook) > 1)
        gtk_notebook_remove_page(notebook, gtk_notebook_get_current_page(notebook) == 0 ? 1 : 0);
    G_OBJECT_CLASS(sp_workspace_parent_class)->dispose(object);
}

static void sp_workspace_finalize(GObject *object)
{
    g_array_unref(SP_WORKSPACE(object)->placed);
    G_OBJECT_CLASS(sp_workspace_parent_class)->finalize(object);
}

static void sp_workspace_class_init(SpWorkspaceClass *class)
{
    G_OBJECT_CLASS(class)->dispose = sp_workspace_dispose;
    G_OBJECT_CLASS(class)->finalize = sp_workspace_finalize;
}

static void sp_workspace_init(SpWorkspace *self)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);

    self->placed = g_array_new(false, false, sizeof(Placed));
    self->sidebar = new_side();
    self->pane = new_side();
    self->notebook = new_notebook();
    self->centre = g_object_new(GTK_TYPE_STACK, "hexpand", true, "hhomogeneous", false,
                                "vhomogeneous", false, NULL);
    self->top = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_box_append(GTK_BOX(self->top), self->sidebar);
    gtk_box_append(GTK_BOX(self->top), self->centre);
    self->split = g_object_new(GTK_TYPE_PANED, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand",
                               true, "start-child", self->top, "end-child", self->notebook,
                               "shrink-start-child", false, "shrink-end-child", false,
                               "resize-end-child", false, "wide-handle", true, NULL);
    g_signal_connect_swapped(self->split, "notify::max-position", G_CALLBACK(on_split_measured),
                             self);
    gtk_box_append(GTK_BOX(row), self->split);
    gtk_box_append(GTK_BOX(row), self->pane);
    adw_bin_set_child(ADW_BIN(self), row);
}

GtkWidget *sp_workspace_new(SpCoreLink *link, GActionMap *window, GtkStackSwitcher *switcher)
{
    static const GActionEntry entries[] = {
        {"page", focus_page, "s"},
        {"step-page", step_page, "i"},
        {"step-area", step_area, "i"},
        {"expand-pages", NULL, NULL, "false", change_expanded},
    };
    static const char *const changes[] = {"state-changed", "conceal-changed", "selection-changed"};
    SpWorkspace *self = g_object_new(SP_TYPE_WORKSPACE, NULL);

    self->link = link;
    self->actions = window;
    self->switcher = GTK_WIDGET(switcher);
    g_action_map_add_action_entries(window, entries, G_N_ELEMENTS(entries), self);
    for (const SpPageInfo *const *page = sp_pages(); *page != NULL; page++) {
        if ((*page)->place < SP_PLACE_START)
            place_page(self, *page);
    }
    gtk_stack_switcher_set_stack(switcher, GTK_STACK(self->centre));
    for (size_t i = 0; i < G_N_ELEMENTS(changes); i++)
        g_signal_connect_object(link, changes[i], G_CALLBACK(update_pages), self,
                                G_CONNECT_SWAPPED);
    g_signal_connect_object(link, "bench-replaced", G_CALLBACK(on_bench_replaced), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(link, "show-page", G_CALLBACK(on_show_page), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}
