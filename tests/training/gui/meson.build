gui_tests += files(
  'test-course-window.c', 'test-exercise-window.c', 'test-install-window.c',
  'test-keys-course.c', 'test-keys-window.c', 'test-results-window.c', 'test-tour-window.c',
)
