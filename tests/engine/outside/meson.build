program_tests += files('test-outside.c', 'test-serial-port.c')

if get_option('tests') and host_machine.system() == 'linux'
  shared_module(
    'loopback-only', 'loopback-only.c',
    c_args: '-fno-sanitize=all', link_args: '-fno-sanitize=all',
    dependencies: cc.find_library('dl', required: false),
  )
endif
