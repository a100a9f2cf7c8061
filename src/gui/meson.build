gui_sources += files(
  'application.c', 'clock-bar.c', 'consent.c', 'document.c', 'help.c', 'link.c', 'log.c',
  'recovery.c', 'settings.c', 'shortcuts.c', 'start-page.c', 'widgets.c', 'window.c', 'workspace.c',
)
resources += ['ui/window.css', 'ui/window.ui']

if get_option('gui')
  # Built in, so that the program runs without being installed.
  schemas = custom_target(
    'gschemas.compiled',
    input: meson.project_source_root() / 'data' / app_id + '.gschema.xml',
    output: 'gschemas.compiled',
    command: [
      find_program('glib-compile-schemas'), '--strict', '--targetdir=@OUTDIR@',
      meson.project_source_root() / 'data',
    ],
  )
  gui_sources += gnome.compile_resources(
    'gui-resources', 'gui.gresource.xml',
    source_dir: '../..', dependencies: schemas, c_name: 'sp_gui',
  )
endif
