unit_tests += files('test-bench-files.c', 'test-language.c', 'test-properties.c')
benchmarks += files('bench-scale.c')

if host_machine.system() == 'linux'
  program_tests += files('test-killed-saves.c')
endif
