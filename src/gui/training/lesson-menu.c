/* The lesson pane's menu: saving an attempt, ending it early, and starting another. */
#include "gui/training/pane-parts.h"
#include "gui/widgets.h"
#include "training/record.h"

char *sp_lesson_after(const SpLessonView *view)
{
    g_auto(GStrv) names = sp_lessons_list();

    for (uint32_t i = 0; names[i] != NULL; i++) {
        if (strcmp(names[i], view->name) == 0)
            return g_strdup(names[i + 1]);
    }
    return NULL;
}

void sp_lesson_confirm_restart(GtkWidget *parent, SpCallback proceed, void *owner)
{
    sp_confirm_loss(parent, _("Start Again?"),
                    _("The attempt that is under way will be lost, and the new one will differ."),
                    _("Start _Again"), proceed, owner);
}

void sp_lesson_start_over(const SpPane *pane, bool next)
{
    const SpLessonView *view = sp_tutor_view(sp_link_snapshot(pane->link));

    if (view == NULL)
        return;

    const SpTerms terms = {view->trainee, view->exam, view->hard};
    g_autofree char *name = next ? sp_lesson_after(view) : NULL;

    if (!next)
        sp_tutor_start_again(pane->root, &terms);
    else if (name != NULL)
        sp_tutor_start(pane->root, name, &terms);
}

static void on_attempt_chosen(GtkWidget *root, const char *path)
{
    if (path != NULL)
        sp_tutor_export(((SpPane *)sp_pane_of(root))->link, path, false);
}

static void on_report_chosen(GtkWidget *root, const char *path)
{
    if (path != NULL)
        sp_tutor_export(((SpPane *)sp_pane_of(root))->link, path, true);
}

static void export_file(GSimpleAction *action, GVariant *unused, void *data)
{
    const SpPane *pane = data;
    const SpLessonView *view = sp_tutor_view(sp_link_snapshot(pane->link));
    const bool report = strcmp(g_action_get_name(G_ACTION(action)), "report") == 0;

    if (view == NULL)
        return;

    g_autofree char *name = g_strconcat(view->trainee, *view->trainee != '\0' ? " " : "",
                                        view->name, report ? ".html" : SP_ATTEMPT_SUFFIX, NULL);

    sp_choose_file(pane->root, report ? _("Export Report") : _("Save Attempt"),
                   g_strdelimit(name, "/", '-'), NULL, NULL,
                   report ? on_report_chosen : on_attempt_chosen);
}

static void start_again(void *root)
{
    sp_lesson_start_over(sp_pane_of(root), false);
}

static void ask_to_start_again(GSimpleAction *action, GVariant *unused, void *data)
{
    const SpPane *pane = data;
    const SpLessonView *view = sp_tutor_view(sp_link_snapshot(pane->link));

    if (view != NULL && view->outcome == SP_OUTCOME_OPEN)
        sp_lesson_confirm_restart(pane->root, start_again, pane->root);
    else
        start_again(pane->root);
}

static void give_up(void *link)
{
    sp_tutor_act(link, SP_TUTOR_GIVE_UP);
}

static void ask_to_give_up(GSimpleAction *action, GVariant *unused, void *data)
{
    const SpPane *pane = data;
    const SpLessonView *view = sp_tutor_view(sp_link_snapshot(pane->link));

    if (view != NULL && view->outcome == SP_OUTCOME_OPEN)
        sp_confirm_loss(pane->root, _("Give Up?"),
                        _("The attempt ends here, and you see its result and any hidden fault."),
                        _("_Give Up"), give_up, pane->link);
}

GtkWidget *sp_lesson_menu_new(SpPane *pane)
{
    static const GActionEntry entries[] = {{"save", export_file},
                                           {"report", export_file},
                                           {"restart", ask_to_start_again},
                                           {"give-up", ask_to_give_up}};
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    g_autoptr(GMenu) menu = g_menu_new();
    GtkWidget *button = sp_icon_button_new(GTK_TYPE_MENU_BUTTON, "lesson-menu",
                                           "view-more-symbolic", _("Lesson Menu"));

    g_action_map_add_action_entries(G_ACTION_MAP(actions), entries, G_N_ELEMENTS(entries), pane);
    gtk_widget_insert_action_group(pane->root, "lesson", G_ACTION_GROUP(actions));
    g_menu_append(menu, _("_Save Attempt…"), "lesson.save");
    g_menu_append(menu, _("_Export Report…"), "lesson.report");
    g_menu_append(menu, _("Start _Again"), "lesson.restart");
    g_menu_append(menu, _("_Give Up"), "lesson.give-up");
    gtk_menu_button_set_menu_model(GTK_MENU_BUTTON(button), G_MENU_MODEL(menu));
    return button;
}
