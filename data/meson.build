datadir = get_option('datadir')
completions = datadir / 'bash-completion' / 'completions'

install_subdir('../docs', strip_directory: true, install_dir: docdir)
install_man('man/switchpack-cli.1')
install_man('man/de/switchpack-cli.1', locale: 'de')
install_data('completion/switchpack-cli', install_dir: completions)

if with_gui
  install_man('man/switchpack.1')
  install_man('man/de/switchpack.1', locale: 'de')
  install_data('completion/switchpack', install_dir: completions)
  install_data(app_id + '.gschema.xml', install_dir: datadir / 'glib-2.0' / 'schemas')
  install_data('icons' / app_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
  install_data('icons' / app_id + '-symbolic.svg', install_dir: datadir / 'icons/hicolor/symbolic/apps')
  # The tests validate these as they are installed.
  programs += i18n.merge_file(
    input: app_id + '.mime.xml.in', output: app_id + '.xml', po_dir: '../po', data_dirs: '../po',
    install: true, install_dir: datadir / 'mime' / 'packages',
  )
  programs += i18n.merge_file(
    input: app_id + '.desktop.in', output: app_id + '.desktop', type: 'desktop', po_dir: '../po',
    install: true, install_dir: datadir / 'applications',
  )
  programs += i18n.merge_file(
    input: app_id + '.metainfo.xml.in', output: app_id + '.metainfo.xml', po_dir: '../po',
    install: true, install_dir: datadir / 'metainfo',
  )
  meson.add_install_script('refresh-caches', datadir)
endif
