/* What the lesson, guide and recorder panes are made of. */
#pragma once

#include "gui/training/tutor.h"

GtkWidget *sp_column_new(int spacing);
void sp_box_empty(GtkWidget *box);

/* Wrapping text, appended to a box. It is hidden while it is empty. */
GtkWidget *sp_paragraph_add(GtkWidget *box, const char *text, const char *css_class);
void sp_paragraph_set(GtkWidget *label, const char *text);

/* A button with a mnemonic, appended to a box. `clicked` is called with `data`, and then the
 * button. */
GtkWidget *sp_button_add(GtkWidget *box, const char *name, const char *label, GCallback clicked,
                         void *data);

/* A pane is a column: a head with a title, a body that scrolls, and a foot for buttons. */
typedef struct {
    SpCoreLink *link;
    GtkWidget *root;
    GtkWidget *title_row;
    GtkWidget *title;
    GtkWidget *head;
    GtkWidget *scroller;
    GtkWidget *body;
    GtkWidget *foot;
} SpPane;

/* Makes a zeroed struct that begins with an SpPane and lives as long as its root. `update` is
 * called with the root at each snapshot. */
void *sp_pane_new(SpCoreLink *link, size_t size, void (*update)(GtkWidget *root));
void *sp_pane_of(GtkWidget *root);

/* Scrolls the body to one of its widgets, or with NULL to the top, once it has been laid out. */
void sp_pane_reveal(SpPane *pane, GtkWidget *widget);

/* True, and remembered, if `value` is not what it was at the last call with this key. */
bool sp_has_changed(void *object, const char *key, const char *value);

/* The part chooser and button with which a trainee fits a spare. */
GtkWidget *sp_spares_new(SpCoreLink *link);

/* The lesson pane's menu button. It gives the pane the actions "lesson.save" and "lesson.report".
 */
GtkWidget *sp_lesson_menu_new(SpPane *pane);

/* The lesson after this one in the course, or NULL. */
char *sp_lesson_after(const SpLessonView *view);

/* Starts this lesson or the next, on the same terms. */
void sp_lesson_start_over(const SpPane *pane, bool next);

/* Has the window follow each step's highlight, and gives it the action "step-target". */
void sp_pointer_setup(SpCoreLink *link, GtkApplicationWindow *window, GMenu *menu);

/* Fills a box with the result of a finished attempt. */
void sp_result_fill(GtkWidget *box, const SpLessonView *view);

/* Sets what the window conceals, from the lesson or the drill that it is showing. */
void sp_training_conceal(SpCoreLink *link);

void sp_lesson_confirm_restart(GtkWidget *parent, SpCallback proceed, void *owner);
