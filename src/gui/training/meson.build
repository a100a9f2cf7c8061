gui_sources += files(
  'course-page.c', 'guide-pane.c', 'guide-tap.c', 'lesson-menu.c', 'lesson-pane.c', 'lesson-view.c', 'pane-parts.c',
  'pointer.c', 'recorder-pane.c', 'result-view.c', 'spares.c', 'tutor.c',
)
gui_pages += ['sp_course_page', 'sp_guide_page', 'sp_lesson_page', 'sp_recorder_page']
resources += ['ui/training.css']
