gui_test_support += files('desk.c')
gui_tests += files(
  'test-screen-reader.c', 'test-smoke.c', 'test-window-files.c', 'test-window-pages.c',
  'test-window-terminals.c',
)
gui_benchmarks += files('bench-window.c')
