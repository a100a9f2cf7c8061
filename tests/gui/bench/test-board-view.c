/* The board view, worked by pointer and by keyboard. */
#include "views.h"

#include "catalog/catalog.h"
#include "gui/bench/board/picture.h"

static int width_of(const char *name)
{
    return gtk_widget_get_width(desk_find(name));
}

static bool tooltip_has(const char *name, const char *text)
{
    return strstr(gtk_widget_get_tooltip_text(desk_find(name)), text) != NULL;
}

static bool is_lit(const char *name)
{
    g_autofree char *difference =
        gtk_test_accessible_check_state(GTK_ACCESSIBLE(desk_find(name)),
                                        GTK_ACCESSIBLE_STATE_CHECKED, GTK_ACCESSIBLE_TRISTATE_TRUE);

    return difference == NULL;
}

static void test_outer_switch(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");

    /* The heartbeat. */
    desk_wait(is_lit("mux.led-8"));
    desk_wait(!is_lit("mux.led-8"));
    desk_click(desk, "mux.S1");
    await_control(desk, "mux.S1", "test");
    g_assert_true(tooltip_has("mux.S1", "S1: test"));
    g_assert_cmpuint(desk_part(desk, "mux")->slot, ==, 3);
    desk_await_text("caption", "test");
}

static void test_inner_switch(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");

    /* The first click only brings it within reach. */
    desk_click(desk, "mux.E101-6");
    desk_wait(width_of("mux.E101-6") >= 18);
    g_assert_null(desk_peek("confirm-move"));
    click_through(desk, "mux.E101-6|Cancel");
    g_assert_cmpuint(desk_part(desk, "mux")->slot, ==, 3);
    g_assert_true(control_is(desk, "mux.E101-6", "off"));

    desk_click(desk, "mux.E101-6");
    desk_find("confirm-move");
    desk_shoot(desk, "pull-question");
    desk_click(desk, "Power Off and Pull");
    desk_await_text("decoded", "760300");
    g_assert_false(desk_snapshot(desk)->power);
    g_assert_cmpuint(desk_part(desk, "mux")->slot, ==, 0);

    click_through(desk, "mux.E101-7|zoom-fit|mux.E67");
    desk_shoot(desk, "priority-menu");
    click_through(desk, "value:br6|seat");
    desk_await_text("part-place", "Slot 3");
    desk_await_text("decoded", "760200");
    desk_await_text("decoded", "BR6");
    g_assert_cmpuint(desk_snapshot(desk)->safety_errors, ==, 0);
}

static void test_pull_under_power(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");

    click_through(desk, "pull|Pull Anyway");
    desk_wait(desk_snapshot(desk)->safety_errors == 1);
    click_through(desk, "seat|Power Off and Seat");
    desk_wait(desk_part(desk, "mux")->slot == 3);
    g_assert_cmpuint(desk_snapshot(desk)->safety_errors, ==, 1);
}

static void test_port(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");

    click_through(desk, "mux.J1|disconnect");
    desk_wait(tooltip_has("mux.J1", "Empty"));
    desk_click(desk, "mux.J1");
    desk_shoot(desk, "port-menu");
    desk_click(desk, "plug:h883");
    desk_wait(leads_to(desk, "mux.J1", "h883"));
    click_through(desk, "mux.J1|plug:h325");
    desk_wait(tooltip_has("mux.J1", "BC05C-25, H325"));
    click_through(desk, "mux.J1|connect|to:remote.main|cable:stock");
    desk_wait(leads_to(desk, "mux.J1", "vt1xx-eb"));
}

static void test_keyboard(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");

    desk_run(desk, "power off\nremove mux");
    gtk_widget_grab_focus(desk_find("canvas"));
    for (uint32_t i = 0; !gtk_widget_is_focus(desk_find("mux.E59-1")); i++) {
        g_assert_cmpuint(i, <, 20);
        desk_press(desk, "Tab");
    }
    desk_wait(width_of("mux.E59-1") >= 18);
    desk_press(desk, "Right space");
    await_control(desk, "mux.E59-2", "on");
    desk_press(desk, "0");
    desk_wait(width_of("mux.E59-1") < 12);
}

static void test_zoom_and_pan(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");
    const int fitted = width_of("mux.E67");
    graphene_rect_t before;
    graphene_rect_t after;

    desk_click_at(desk, desk_find("canvas"), 0.5, 0.5, 4);
    desk_wait(width_of("mux.E67") > fitted);
    click_through(desk, "zoom-in|zoom-in");
    g_assert_true(gtk_widget_compute_bounds(desk_find("mux.E67"), desk_find("canvas"), &before));
    desk_drag(desk, "canvas", "part-title");
    g_assert_true(gtk_widget_compute_bounds(desk_find("mux.E67"), desk_find("canvas"), &after));
    g_assert_cmpfloat(after.origin.y, <, before.origin.y - 50);
    desk_click(desk, "zoom-fit");
    desk_wait(width_of("mux.E67") == fitted);
}

/* A board that opens close up must not go blank when it moves to somewhere else. */
static void test_hurried_picture(void)
{
    g_autoptr(SpLayout) layout = sp_layout_for_model(sp_catalog_find_model("dzs11-ea", NULL));
    SpPicture *picture = sp_picture_new(layout);
    GtkSnapshot *snapshot = gtk_snapshot_new();
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 1, 1);
    cairo_t *cr = cairo_create(image);
    GskRenderNode *node;

    g_assert_true(
        sp_picture_snapshot(picture, snapshot, &(SpViewport){{500, 0}, 5, 100, 100, 1}, true));
    g_assert_false(
        sp_picture_snapshot(picture, snapshot, &(SpViewport){{-1000, -500}, 5, 100, 100, 1}, true));
    node = gtk_snapshot_free_to_node(snapshot);
    gsk_render_node_draw(node, cr);
    cairo_surface_flush(image);
    g_assert_cmphex(*(const uint32_t *)cairo_image_surface_get_data(image) >> 24, ==, 0xff);
    gsk_render_node_unref(node);
    cairo_destroy(cr);
    cairo_surface_destroy(image);
    sp_picture_free(picture);
}

static void test_lesson_hooks(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");

    desk_click(desk, "rack:remote");
    sp_link_set_highlight(desk->link, "mux.E68");
    desk_wait(width_of("mux.E68-1") >= 18);
    desk_shoot(desk, "highlight");
    sp_link_set_highlight(desk->link, NULL);
    desk_wait(width_of("mux.E68-1") < 12);

    desk_find("caption");
    sp_link_set_conceal(desk->link, SP_CONCEAL_CAPTIONS | SP_CONCEAL_FAULTS);
    desk_wait(desk_peek("caption") == NULL && desk_peek("decoded") == NULL);
    g_assert_null(desk_peek("live-state"));
    sp_link_select(desk->link, "direct-1");
    desk_find("direct-1.a");
    g_assert_null(desk_peek("direct-1.noise"));
}

static void test_form(void)
{
    g_autoptr(Desk) desk = desk_new("dzs11-network");

    click_through(desk, "rack:host|host.program|value:none");
    await_control(desk, "host.program", "none");
    desk_click(desk, "rack:term0");
    desk_shoot(desk, "form");
    sp_link_select(desk->link, "direct-1");
    desk_click(desk, "direct-1.noise");
    desk_press(desk, "ctrl+a");
    desk_type(desk, "5000");
    desk_press(desk, "Return");
    await_control(desk, "direct-1.noise", "5000");
    desk_run(desk, "set direct-1.noise 70");
    desk_await_text("direct-1.noise", "70");
}

static void test_actions(void)
{
    g_autoptr(Desk) desk = desk_new("dl11-console");

    desk_click(desk, "rack:far-modem");
    desk_await_text("caption", "On hook");
    desk_click(desk, "dial");
    desk_await_text("caption", "Connected");
    desk_shoot(desk, "actions");
    click_through(desk, "actions:far-modem|menu:hangup");
    desk_await_text("caption", "On hook");
}

/* Whether drawn or generated, everything in a model's tables has a widget. */
static void test_every_model(void)
{
    g_autoptr(Desk) desk = desk_new("dl11-console");

    for (const SpModel *const *each = sp_catalog_models(); *each != NULL; each++) {
        g_autoptr(GArray) controls = sp_model_list_controls(*each);
        g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
        g_autofree char *shot = g_strconcat("model-", (*each)->name, NULL);

        if ((*each)->kind <= SP_KIND_HOST)
            continue;
        desk_run(desk, "add it %s", (*each)->name);
        sp_link_select(desk->link, "it");
        desk_await_text("part-title", (*each)->title);
        for (uint32_t i = 0; i < controls->len; i++)
            g_ptr_array_add(names,
                            sp_model_control_name(*each, g_array_index(controls, SpItem, i)));
        for (uint32_t i = 0; i < desk_part(desk, "it")->n_ports; i++)
            g_ptr_array_add(names, g_strdup(desk_part(desk, "it")->ports[i].name));
        for (uint32_t i = 0; i < sp_model_count_leds(*each); i++)
            g_ptr_array_add(names, g_strconcat("led-", (*each)->leds[i].name, NULL));
        for (uint32_t i = 0; i < names->len; i++) {
            g_autofree char *path = g_strconcat("it.", names->pdata[i], NULL);

            g_assert_true(gtk_test_accessible_has_property(GTK_ACCESSIBLE(desk_find(path)),
                                                           GTK_ACCESSIBLE_PROPERTY_LABEL));
        }
        if (desk_peek("canvas") != NULL)
            desk_shoot(desk, shot);
        desk_run(desk, "delete it");
    }
}

static void assert_unclipped(GtkWidget *widget, GtkWidget *scroller)
{
    graphene_rect_t bounds;

    if (GTK_IS_LABEL(widget)) {
        g_assert_false(pango_layout_is_ellipsized(gtk_label_get_layout(GTK_LABEL(widget))));
        g_assert_true(gtk_widget_compute_bounds(widget, scroller, &bounds));
        g_assert_cmpfloat(bounds.origin.x + bounds.size.width, <=, gtk_widget_get_width(scroller));
    }
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        assert_unclipped(child, scroller);
}

/* Gould's cables have the longest names, and the panel beside a drawing is narrow. */
static void test_port_rows(void)
{
    g_autoptr(Desk) desk = desk_new("gould-8512");
    GtkWidget *button = desk_find("mux.line0");

    desk_await_text("mux.line0", "term0.line");
    desk_settle(desk);
    assert_unclipped(gtk_widget_get_parent(button),
                     gtk_widget_get_ancestor(button, GTK_TYPE_SCROLLED_WINDOW));
}

int main(int argc, char **argv)
{
    g_setenv("GTK_A11Y", "test", true);
    desk_init(&argc, &argv);
    g_test_add_func("/board/outer-switch", test_outer_switch);
    g_test_add_func("/board/inner-switch", test_inner_switch);
    g_test_add_func("/board/pull-under-power", test_pull_under_power);
    g_test_add_func("/board/port", test_port);
    g_test_add_func("/board/keyboard", test_keyboard);
    g_test_add_func("/board/zoom-and-pan", test_zoom_and_pan);
    g_test_add_func("/board/hurried-picture", test_hurried_picture);
    g_test_add_func("/board/lesson-hooks", test_lesson_hooks);
    g_test_add_func("/board/form", test_form);
    g_test_add_func("/board/actions", test_actions);
    g_test_add_func("/board/every-model", test_every_model);
    g_test_add_func("/board/port-rows", test_port_rows);
    return g_test_run();
}
