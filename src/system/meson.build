app_sources += files('posix.c')
