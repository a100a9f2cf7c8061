core_sources += files('dec-bus.c', 'floating.c', 'supply.c', 'unibus.c')
models += ['sp_unibus_model', 'sp_g727_model']
resources += ['systems/unibus.script']
