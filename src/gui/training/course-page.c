/* The course: every lesson in order, with the trainee's progress. It is a section of the start
 * page. */
#include "gui/training/guide-tap.h"
#include "gui/training/pane-parts.h"
#include "gui/widgets.h"
#include "script/text.h"
#include "training/course.h"
#include "training/record.h"

typedef struct {
    GtkWidget *root;
    GtkWidget *name;
    GtkWidget *exam;
    GtkWidget *hard;
    GtkWidget *list;
} Course;

static Course *course_of(GtkWidget *window)
{
    return g_object_get_data(G_OBJECT(window), "course");
}

/* The terms on the course page, once that has been shown. */
static void start(GtkWidget *window, const char *lesson)
{
    const Course *course = course_of(window);
    g_autofree char *folder = sp_course_folder();
    g_autofree char *name = course != NULL
                                ? g_strdup(gtk_editable_get_text(GTK_EDITABLE(course->name)))
                                : sp_course_trainee(folder);
    const SpTerms terms = {
        g_strstrip(name),
        course != NULL && gtk_check_button_get_active(GTK_CHECK_BUTTON(course->exam)),
        course != NULL && gtk_check_button_get_active(GTK_CHECK_BUTTON(course->hard)),
    };

    sp_tutor_start(window, lesson, &terms);
}

static void start_lesson(GSimpleAction *action, GVariant *name, void *window)
{
    start(window, g_variant_get_string(name, NULL));
}

static void resume_lesson(GSimpleAction *action, GVariant *name, void *window)
{
    g_autofree char *folder = sp_course_folder();
    g_autofree char *path = sp_course_current_path(folder, g_variant_get_string(name, NULL));

    sp_tutor_resume(window, path);
}

static void open_guide(GSimpleAction *action, GVariant *name, void *window)
{
    sp_guide_open(window, g_variant_get_string(name, NULL));
}

static bool is_guide(const char *path)
{
    g_autoptr(SpLesson) lesson = sp_lesson_load(path, 0, NULL);

    return lesson != NULL && lesson->kind == SP_LESSON_GUIDE;
}

static void on_file_chosen(GtkWidget *window, const char *path)
{
    if (path == NULL)
        return;
    if (sp_file_has_ending(path, SP_ATTEMPT_SUFFIX))
        sp_tutor_resume(window, path);
    else if (is_guide(path))
        sp_guide_open(window, path);
    else
        start(window, path);
}

static void open_training_file(GSimpleAction *action, GVariant *path, void *window)
{
    on_file_chosen(window, g_variant_get_bytestring(path));
}

static void open_lesson(GSimpleAction *action, GVariant *unused, void *window)
{
    sp_choose_file(window, _("Open Lesson"), NULL, _("Lessons"), "*.lesson", on_file_chosen);
}

static void open_attempt(GSimpleAction *action, GVariant *unused, void *window)
{
    sp_choose_file(window, _("Open Attempt"), NULL, _("Attempts"), "*" SP_ATTEMPT_SUFFIX,
                   on_file_chosen);
}

static void show_course(GSimpleAction *action, GVariant *unused, void *window)
{
    g_action_group_activate_action(window, "show-start", NULL);

    const Course *course = course_of(window);

    if (course != NULL)
        gtk_widget_grab_focus(course->name);
}

static GtkWidget *add_row_button(GtkWidget *row, const char *label, const char *action,
                                 const char *lesson)
{
    g_autofree char *name = g_strdup_printf("%s:%s", action + strlen("win."), lesson);
    g_autofree char *spoken =
        g_strdup_printf("%s: %s", label, adw_preferences_row_get_title(ADW_PREFERENCES_ROW(row)));
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", label, "valign", GTK_ALIGN_CENTER,
                                     "width-request", 84, NULL);

    sp_widget_set_names(button, name, spoken);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", lesson);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row), button);
    return button;
}

static GtkWidget *add_row(const Course *course, const char *name, const char *title,
                          const char *summary)
{
    /* A subtitle is always markup in the oldest supported toolkit. */
    g_autofree char *subtitle = g_markup_escape_text(summary, -1);
    g_autofree char *heading = g_markup_escape_text(title, -1);
    g_autofree char *id = g_strconcat("course:", name, NULL);
    GtkWidget *row = g_object_new(ADW_TYPE_ACTION_ROW, "name", id, "title", heading, "subtitle",
                                  subtitle, "focusable", false, NULL);

    gtk_list_box_append(GTK_LIST_BOX(course->list), row);
    return row;
}

static void add_standing(GtkWidget *row, const SpStanding *standing)
{
    if (standing == NULL)
        return;

    g_autofree char *text =
        standing->passed ? g_strdup_printf(standing->passed_exam ? _("Exam passed · best score %u")
                                                                 : _("Passed · best score %u"),
                                           standing->best)
                         : g_strdup(_("Not passed yet"));

    adw_action_row_add_suffix(ADW_ACTION_ROW(row),
                              sp_label_new(text, standing->passed ? "success" : "dim-label"));
}

/* Returns whether it is still to be passed. */
static bool add_lesson(const Course *course, const SpLesson *lesson, const char *folder,
                       const SpStanding *standing, bool suggested)
{
    g_autofree char *title = sp_lesson_prose(lesson, lesson->head, SP_FIELD_TITLE, NULL);
    g_autofree char *summary = sp_lesson_prose(lesson, lesson->head, SP_FIELD_SUMMARY, NULL);
    g_autofree char *current = sp_course_current_path(folder, lesson->name);
    const bool under_way = g_file_test(current, G_FILE_TEST_EXISTS);
    const bool to_do = standing == NULL || !standing->passed;
    GtkWidget *row = add_row(course, lesson->name, title, summary);

    if (lesson->kind == SP_LESSON_GUIDE) {
        add_row_button(row, _("Study"), "win.open-guide", lesson->name);
        return false;
    }
    add_standing(row, standing);

    GtkWidget *button = add_row_button(row, under_way ? _("Start Again") : _("Start"),
                                       "win.start-lesson", lesson->name);

    if (under_way)
        button = add_row_button(row, _("Resume"), "win.resume-lesson", lesson->name);
    sp_widget_set_class(button, "suggested-action", under_way || (suggested && to_do));
    return to_do;
}

static void add_guides(const Course *course, const char *board, const char *folder)
{
    g_auto(GStrv) names = sp_guides_list();

    for (uint32_t i = 0; names[i] != NULL; i++) {
        /* A guide's name begins as its board's does, which saves reading the others. */
        if (strncmp(names[i], board, strcspn(names[i], "-")) != 0)
            continue;

        g_autoptr(SpLesson) guide = sp_lesson_load(names[i], 0, NULL);

        if (guide != NULL)
            add_lesson(course, guide, folder, NULL, false);
    }
}

/* Lessons from an instructor's files, which have no row of their own. */
static void add_others_under_way(const Course *course, const char *folder, GStrv built_in)
{
    g_autofree char *current = g_build_filename(folder, "current", NULL);
    g_autoptr(GDir) dir = g_dir_open(current, 0, NULL);

    for (const char *file = NULL; dir != NULL && (file = g_dir_read_name(dir)) != NULL;) {
        g_autofree char *name = sp_file_has_ending(file, SP_ATTEMPT_SUFFIX)
                                    ? g_uri_unescape_segment(file, strrchr(file, '.'), NULL)
                                    : NULL;

        if (name != NULL && g_utf8_validate(name, -1, NULL) &&
            !g_strv_contains((const char *const *)built_in, name))
            add_row_button(add_row(course, name, name, _("From a lesson file")), _("Resume"),
                           "win.resume-lesson", name);
    }
}

static void list_lessons(GtkWidget *root, Course *course)
{
    g_auto(GStrv) names = sp_lessons_list();
    g_autofree char *folder = sp_course_folder();
    g_autoptr(GHashTable) standings = sp_course_read(folder);
    bool suggest = true;

    g_object_set_data(G_OBJECT(gtk_widget_get_root(root)), "course", course);
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(GTK_LIST_BOX(course->list), 0));)
        gtk_list_box_remove(GTK_LIST_BOX(course->list), GTK_WIDGET(row));
    add_others_under_way(course, folder, names);
    for (uint32_t i = 0; names[i] != NULL; i++) {
        g_autoptr(SpLesson) lesson = sp_lesson_load(names[i], 0, NULL);

        if (lesson == NULL)
            continue;
        if (lesson->kind == SP_LESSON_EXERCISE)
            add_guides(course, lesson->name, folder);
        if (add_lesson(course, lesson, folder, g_hash_table_lookup(standings, names[i]), suggest))
            suggest = false;
    }
}

static GtkWidget *add_option(GtkWidget *box, const char *name, const char *label,
                             const char *tooltip)
{
    GtkWidget *option = gtk_check_button_new_with_mnemonic(label);

    g_object_set(option, "name", name, "tooltip-text", tooltip, NULL);
    gtk_box_append(GTK_BOX(box), option);
    return option;
}

static void on_seed(GtkWidget *entry)
{
    const char *text = gtk_editable_get_text(GTK_EDITABLE(entry));
    uint32_t seed = 0;
    const bool given = sp_parse_number(text, 10, UINT32_MAX, &seed, NULL);

    sp_widget_set_class(entry, "error", !given && *text != '\0');
    sp_tutor_set_seed(GTK_WIDGET(gtk_widget_get_root(entry)), given ? (int64_t)seed : -1);
}

static GtkWidget *new_seed_entry(void)
{
    GtkWidget *entry = g_object_new(
        GTK_TYPE_ENTRY, "placeholder-text", _("Any seed"), "width-chars", 10, "max-width-chars", 10,
        "tooltip-text", _("A whole number from an instructor. The same seed gives the same job."),
        NULL);

    sp_widget_set_names(entry, "seed", _("Seed"));
    g_signal_connect(entry, "changed", G_CALLBACK(on_seed), NULL);
    return entry;
}

static GtkWidget *create(SpCoreLink *link)
{
    Course *course = g_new(Course, 1);
    g_autofree char *folder = sp_course_folder();
    g_autofree char *trainee = sp_course_trainee(folder);
    GtkWidget *options = g_object_new(GTK_TYPE_BOX, "spacing", 12, "margin-bottom", 12, NULL);
    GtkWidget *open =
        g_object_new(GTK_TYPE_BUTTON, "label", _("Open Lesson…"), "action-name", "win.open-lesson",
                     "hexpand", true, "halign", GTK_ALIGN_END, NULL);
    GtkWidget *column = sp_column_new(0);

    course->root = g_object_new(
        ADW_TYPE_PREFERENCES_GROUP, "name", "course", "title", _("Course"), "description",
        _("Install each board, then find its faults. Your progress is saved as you go."), NULL);
    g_object_set_data_full(G_OBJECT(course->root), "course", course, g_free);
    course->name = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", _("Your name, for reports"),
                                "text", trainee, "max-length", 100, "width-chars", 22, NULL);
    sp_widget_set_names(course->name, "trainee", _("Your name, for reports"));
    gtk_box_append(GTK_BOX(options), course->name);
    gtk_box_append(GTK_BOX(options), new_seed_entry());
    course->exam = add_option(options, "exam", _("E_xam"), _("No hints, highlights or captions"));
    course->hard = add_option(options, "hard", _("_Hard"), _("Each exercise hides two faults"));
    gtk_box_append(GTK_BOX(options), open);
    course->list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_add_css_class(course->list, "boxed-list");
    gtk_box_append(GTK_BOX(column), options);
    gtk_box_append(GTK_BOX(column), course->list);
    adw_preferences_group_add(ADW_PREFERENCES_GROUP(course->root), column);
    g_signal_connect(course->root, "map", G_CALLBACK(list_lessons), course);
    return course->root;
}

static void setup(SpCoreLink *link, GtkApplicationWindow *window, GMenu *menu)
{
    static const GActionEntry entries[] = {
        {"show-course", show_course},
        {"open-lesson", open_lesson},
        {"open-attempt", open_attempt},
        {"start-lesson", start_lesson, "s"},
        {"resume-lesson", resume_lesson, "s"},
        {"open-guide", open_guide, "s"},
        {"open-training-file", open_training_file, "ay"},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), window);
    g_menu_append(menu, _("_Course"), "win.show-course");
    g_menu_append(menu, _("Open _Lesson…"), "win.open-lesson");
    g_menu_append(menu, _("Open A_ttempt…"), "win.open-attempt");
}

const SpPageInfo sp_course_page = {
    .id = "course",
    .title = N_("Course"),
    .place = SP_PLACE_START,
    .create = create,
    .setup = setup,
};
