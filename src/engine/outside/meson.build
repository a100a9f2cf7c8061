app_sources += files('line.c', 'outside.c', 'pty.c', 'serial.c', 'tcp.c', 'telnet.c')
app_deps += dependency('libtelnet', include_type: 'system')
models += ['sp_tcp_model', 'sp_pty_model', 'sp_serial_model', 'sp_shell_model']
command_tables += ['sp_outside_commands']
