/* The pane of an LED guide: its signs to study, and a drill on them. */
#include "gui/training/guide-tap.h"
#include "gui/training/pane-parts.h"
#include "gui/widgets.h"
#include "training/guide.h"

static const double speeds[] = {1, 0.1, 0.01};

typedef struct {
    SpPane pane;
    SpLesson *guide; /* The window's own copy, for its prose. It belongs to the root widget. */
    GtkWidget *drill_button;
    GtkWidget *live;
    GtkWidget *card;
    GtkWidget *meaning;
    GtkWidget *text;
    GtkWidget *cause;
    GtkWidget *search;
    GtkWidget *list;
    GtkWidget *drill;
    GtkWidget *choices;
    GtkWidget *verdict;
    GtkWidget *next;
    SpRandom random;
    SpQuestion question;
    uint32_t asked;
    uint32_t right;
} GuidePane;

static const SpGuideView *view_of(const GuidePane *self)
{
    return sp_guide_view(sp_link_snapshot(self->pane.link));
}

static bool is_drilling(const GuidePane *self)
{
    return gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->drill_button));
}

static char *prose_of(const GuidePane *self, uint32_t sign, SpLessonField field)
{
    return sp_lesson_prose(self->guide, self->guide->blocks->pdata[sign], field, NULL);
}

static char *draw_lamps(const char *patterns)
{
    GString *lamps = g_string_new(patterns);

    g_string_replace(lamps, " ", " → ", 0);
    g_string_replace(lamps, "1", "●", 0);
    g_string_replace(lamps, "0", "○", 0);
    g_string_replace(lamps, "x", "·", 0);
    return g_string_free(lamps, false);
}

static GtkWidget *add_lamps(GtkWidget *box, const char *lamps)
{
    GtkWidget *label = sp_label_new(lamps, "lamps");

    gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
    gtk_label_set_max_width_chars(GTK_LABEL(label), 1);
    gtk_box_append(GTK_BOX(box), label);
    return label;
}

static void play(const GuidePane *self, uint32_t sign, bool from_power_up, bool concealed)
{
    if (view_of(self) != NULL)
        sp_guide_play(self->pane.link, view_of(self)->source, sign, from_power_up, concealed);
}

static void on_row(GuidePane *self, GtkListBoxRow *row)
{
    play(self, (uint32_t)gtk_list_box_row_get_index(row), false, false);
}

static gboolean is_wanted(GtkListBoxRow *row, void *data)
{
    const GuidePane *self = data;
    const uint32_t sign = (uint32_t)gtk_list_box_row_get_index(row);
    const char *typed = gtk_editable_get_text(GTK_EDITABLE(self->search));
    g_autofree char *title = prose_of(self, sign, SP_FIELD_TITLE);

    return sp_sign_matches(self->guide->blocks->pdata[sign], typed) ||
           g_str_match_string(typed, title, true);
}

static void list_signs(GuidePane *self)
{
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(GTK_LIST_BOX(self->list), 0));)
        gtk_list_box_remove(GTK_LIST_BOX(self->list), GTK_WIDGET(row));
    for (uint32_t sign = 0; sign < self->guide->blocks->len; sign++) {
        g_autofree char *patterns = sp_sign_patterns(self->guide->blocks->pdata[sign]);
        g_autofree char *lamps = draw_lamps(patterns);
        g_autofree char *title = prose_of(self, sign, SP_FIELD_TITLE);
        g_autofree char *name = g_strconcat("sign:", patterns, NULL);
        g_autofree char *spoken = g_strdup_printf("%s: %s", patterns, title);
        GtkWidget *box = sp_column_new(0);

        add_lamps(box, lamps);
        sp_paragraph_add(box, title, NULL);
        gtk_list_box_append(GTK_LIST_BOX(self->list), box);
        sp_widget_set_names(gtk_widget_get_parent(box), name, spoken);
    }
}

static void on_answer(GuidePane *self, GtkWidget *button)
{
    const uint32_t sign = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(button), "sign"));
    const bool right = sign == self->question.sign;

    self->asked++;
    self->right += right;

    g_autofree char *verdict = g_strdup_printf(
        right ? _("Right. You have %u of %u.") : _("No: the answer is above. You have %u of %u."),
        self->right, self->asked);

    sp_paragraph_set(self->verdict, verdict);
    sp_widget_set_class(self->verdict, "passed-note", right);
    sp_widget_set_class(self->verdict, "warning-note", !right);
    gtk_widget_set_visible(self->next, true);
    gtk_widget_grab_focus(self->next);
    gtk_widget_set_visible(self->choices, false);
    sp_guide_reveal(self->pane.link);
}

static void ask(GuidePane *self)
{
    self->question = sp_guide_ask(self->guide, &self->random, self->question.sign);
    sp_box_empty(self->choices);
    sp_paragraph_add(self->choices, _("Watch the LEDs. What is your diagnosis?"), "heading");
    for (uint32_t i = 0; i < self->question.n_choices; i++) {
        g_autofree char *title = prose_of(self, self->question.choices[i], SP_FIELD_TITLE);
        g_autofree char *name = g_strdup_printf("answer:%u", self->question.choices[i]);
        GtkWidget *button = sp_button_add(self->choices, name, title, G_CALLBACK(on_answer), self);

        gtk_button_set_use_underline(GTK_BUTTON(button), false);
        g_object_set_data(G_OBJECT(button), "sign", GUINT_TO_POINTER(self->question.choices[i]));
    }
    sp_paragraph_set(self->verdict, "");
    gtk_widget_set_visible(self->choices, true);
    if (gtk_widget_has_focus(self->next))
        gtk_widget_child_focus(self->choices, GTK_DIR_TAB_FORWARD);
    gtk_widget_set_visible(self->next, false);
    play(self, self->question.sign, false, true);
}

static void on_mode(GuidePane *self)
{
    const bool drilling = is_drilling(self);

    gtk_widget_set_visible(self->search, !drilling);
    gtk_widget_set_visible(self->list, !drilling);
    gtk_widget_set_visible(self->drill, drilling);
    self->asked = self->right = 0;
    if (drilling)
        ask(self);
    else
        sp_guide_reveal(self->pane.link);
}

static void load_guide(GuidePane *self, const char *source)
{
    SpLesson *guide = sp_lesson_load(source, 0, NULL);

    if (guide == NULL)
        return;

    g_autofree char *title = sp_lesson_prose(guide, guide->head, SP_FIELD_TITLE, NULL);

    self->guide = guide;
    g_object_set_data_full(G_OBJECT(self->pane.root), "guide", guide,
                           (GDestroyNotify)sp_lesson_free);
    sp_paragraph_set(self->pane.title, title);
    list_signs(self);
    gtk_editable_set_text(GTK_EDITABLE(self->search), "");
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(self->drill_button), false);
    gtk_widget_set_visible(self->drill_button, sp_guide_ask(guide, &self->random, 0).n_choices > 1);
}

static void show_sign(GuidePane *self, const SpGuideView *view)
{
    const bool hidden = view->concealed || view->sign >= self->guide->blocks->len;
    g_autofree char *meaning = hidden ? g_strdup("") : prose_of(self, view->sign, SP_FIELD_TITLE);
    g_autofree char *cause = hidden ? g_strdup("") : prose_of(self, view->sign, SP_FIELD_CAUSE);
    g_autofree char *staged = g_strdup_printf(_("On this bench: %s"), cause);
    g_autofree char *text =
        hidden ? sp_lesson_prose(self->guide, self->guide->head, SP_FIELD_TEXT, NULL)
               : prose_of(self, view->sign, SP_FIELD_TEXT);

    sp_paragraph_set(self->meaning, meaning);
    sp_paragraph_set(self->text, text);
    sp_paragraph_set(self->cause, *cause != '\0' ? staged : "");
    gtk_list_box_select_row(
        GTK_LIST_BOX(self->list),
        gtk_list_box_get_row_at_index(GTK_LIST_BOX(self->list), hidden ? -1 : (int)view->sign));
}

static void update(GtkWidget *root)
{
    GuidePane *self = sp_pane_of(root);
    const SpGuideView *view = view_of(self);
    const SpPartState *board = sp_snapshot_find(sp_link_snapshot(self->pane.link), SP_GUIDE_BOARD);

    if (view == NULL) {
        sp_has_changed(root, "source", NULL);
        sp_has_changed(root, "shown", NULL);
        return;
    }
    if (sp_has_changed(root, "source", view->source))
        load_guide(self, view->source);
    if (self->guide == NULL || board == NULL)
        return;

    g_autofree char *shown = g_strdup_printf("%s %u %d", view->source, view->sign, view->concealed);
    g_autofree char *pattern = sp_model_format_leds(board->model, board->leds);
    g_autofree char *lamps = draw_lamps(pattern);

    sp_label_update(self->live, lamps);
    if (sp_has_changed(root, "shown", shown)) {
        show_sign(self, view);
        sp_link_set_highlight(self->pane.link, SP_GUIDE_BOARD ".leds");
    }
}

static void on_replay(GuidePane *self, GtkWidget *button)
{
    const SpGuideView *view = view_of(self);

    if (view != NULL)
        play(self, view->sign, strcmp(gtk_widget_get_name(button), "from-power-up") == 0,
             view->concealed);
}

static void on_speed(GtkDropDown *speed, GParamSpec *property, SpCoreLink *link)
{
    sp_link_set_speed(link, speeds[gtk_drop_down_get_selected(speed) % G_N_ELEMENTS(speeds)]);
    sp_link_set_paused(link, false);
}

static void on_close(SpCoreLink *link)
{
    sp_link_set_highlight(link, NULL);
    sp_guide_close(link);
}

static void build_head(GuidePane *self)
{
    GtkWidget *close = sp_icon_button_new(GTK_TYPE_BUTTON, "close-guide", "window-close-symbolic",
                                          _("Close the Guide"));

    self->drill_button = gtk_toggle_button_new_with_mnemonic(_("_Drill"));
    g_object_set(self->drill_button, "name", "drill", "tooltip-text",
                 _("Shows a running board, and asks for your diagnosis"), NULL);
    g_signal_connect_swapped(self->drill_button, "toggled", G_CALLBACK(on_mode), self);
    g_signal_connect_swapped(close, "clicked", G_CALLBACK(on_close), self->pane.link);
    gtk_box_append(GTK_BOX(self->pane.title_row), self->drill_button);
    gtk_box_append(GTK_BOX(self->pane.title_row), close);
    self->card = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6,
                              "name", "guide-sign", NULL);
    gtk_widget_add_css_class(self->card, "card");
    gtk_widget_add_css_class(self->card, "task-card");
    self->live = add_lamps(self->card, "");
    gtk_widget_add_css_class(self->live, "title-2");
    self->meaning = sp_paragraph_add(self->card, "", "heading");
    self->text = sp_paragraph_add(self->card, "", NULL);
    self->cause = sp_paragraph_add(self->card, "", "why-note");
    gtk_box_append(GTK_BOX(self->pane.head), self->card);
    self->search = g_object_new(GTK_TYPE_SEARCH_ENTRY, "placeholder-text",
                                _("Find a pattern, such as 10xxx110"), NULL);
    sp_widget_set_names(self->search, "find-sign", _("Find a pattern"));
    gtk_box_append(GTK_BOX(self->pane.head), self->search);
}

static void build_body(GuidePane *self)
{
    self->list = gtk_list_box_new();
    gtk_widget_add_css_class(self->list, "sign-list");
    sp_widget_set_names(self->list, "signs", _("Patterns"));
    gtk_list_box_set_filter_func(GTK_LIST_BOX(self->list), is_wanted, self, NULL);
    g_signal_connect_swapped(self->list, "row-activated", G_CALLBACK(on_row), self);
    g_signal_connect_object(self->search, "search-changed",
                            G_CALLBACK(gtk_list_box_invalidate_filter), self->list,
                            G_CONNECT_SWAPPED);
    gtk_box_append(GTK_BOX(self->pane.body), self->list);
    self->drill = sp_column_new(8);
    self->choices = sp_column_new(6);
    gtk_box_append(GTK_BOX(self->drill), self->choices);
    self->verdict = sp_paragraph_add(self->drill, "", NULL);
    self->next =
        sp_button_add(self->drill, "next-question", _("Next _Question"), G_CALLBACK(ask), self);
    gtk_widget_add_css_class(self->next, "suggested-action");
    gtk_widget_set_visible(self->drill, false);
    gtk_box_append(GTK_BOX(self->pane.body), self->drill);
}

static void build_foot(GuidePane *self)
{
    const char *const names[] = {_("Real time"), _("10 times slower"), _("100 times slower"), NULL};
    GtkWidget *speed = gtk_drop_down_new_from_strings(names);
    GtkWidget *first = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *second = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);

    sp_button_add(first, "watch-again", _("Watch _Again"), G_CALLBACK(on_replay), self);
    sp_button_add(first, "from-power-up", _("From _Power-Up"), G_CALLBACK(on_replay), self);
    sp_widget_set_names(speed, "guide-speed", C_("clock", "Speed"));
    g_signal_connect(speed, "notify::selected", G_CALLBACK(on_speed), self->pane.link);
    gtk_box_append(GTK_BOX(second), speed);
    gtk_widget_set_tooltip_text(sp_button_add(second, "next-change", _("_Next Change"),
                                              G_CALLBACK(sp_guide_next_change), self->pane.link),
                                _("Pauses the clock at the next change of the LEDs"));
    gtk_box_append(GTK_BOX(self->pane.foot), first);
    gtk_box_append(GTK_BOX(self->pane.foot), second);
}

static GtkWidget *create(SpCoreLink *link)
{
    GuidePane *self = sp_pane_new(link, sizeof *self, update);

    self->random.state = g_random_int();
    build_head(self);
    build_body(self);
    build_foot(self);
    update(self->pane.root);
    return self->pane.root;
}

static bool applies(SpCoreLink *link, const SpSnapshot *snapshot)
{
    return sp_guide_view(snapshot) != NULL;
}

const SpPageInfo sp_guide_page = {
    .id = "guide",
    .title = N_("LED Guide"),
    .place = SP_PLACE_PANE,
    .applies = applies,
    .owns_bench = true,
    .create = create,
};
