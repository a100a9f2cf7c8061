project(
  'switchpack', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 0.62.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'],
)

fs = import('fs')
gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')
app_id = 'org.switchpack.Switchpack'

add_project_arguments(
  '-D_DEFAULT_SOURCE', '-D_XOPEN_SOURCE=700', '-D_DARWIN_C_SOURCE', '-D_FILE_OFFSET_BITS=64',
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74', '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  cc.get_supported_arguments(
    '-Wformat=2', '-Wmissing-prototypes', '-Wold-style-definition', '-Wpointer-arith', '-Wshadow',
    '-Wstrict-prototypes', '-Wundef', '-Wvla', '-Wwrite-strings',
    # Hooks share one signature, and table rows leave out their defaults.
    '-Wno-unused-parameter', '-Wno-missing-field-initializers',
  ),
  language: 'c',
)

glib_dep = dependency('glib-2.0', version: '>= 2.74', include_type: 'system')
gio_dep = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
intl_dep = dependency('intl')
math_dep = cc.find_library('m', required: false)

docdir = get_option('datadir') / 'doc' / meson.project_name()
config = configuration_data()
config.set_quoted('APP_ID', app_id)
config.set_quoted('DOCDIR', get_option('prefix') / docdir)
config.set_quoted('GETTEXT_PACKAGE', meson.project_name())
config.set_quoted('LOCALEDIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('PACKAGE_VERSION', meson.project_version())
configure_file(output: 'config.h', configuration: config)
includes = include_directories('.', 'src')

# Each folder's meson.build adds to these lists, and the targets are made from them.
core_sources = []  # The emulation: GLib only.
app_sources = []  # Catalog, script, training and engine: GIO too.
app_deps = []
cli_sources = []
gui_sources = []  # All of the window but its main.c.
resources = []  # Paths below resources/, or beginning with ui/.
models = []  # Names of SpModel.
drivers = []  # Names of SpDriver.
command_tables = []  # Names of SpCommand arrays.
subcommands = []  # Names of SpSubcommand.
gui_pages = []  # Names of SpPageInfo.
unit_tests = []  # One GLib test program for each file.
program_tests = []  # The same, for those that start other programs.
gui_tests = []  # The same, linked with the window and run on a virtual display.
gui_test_support = []
benchmarks = []
gui_benchmarks = []
script_suites = []  # Folders below tests/scripts.

foreach folder : [
  'src/boards/dhv11',
  'src/boards/dl11',
  'src/boards/dzs11',
  'src/boards/gould-8512',
  'src/boards/mighty-mux',
  'src/boards/stat-mux',
  'src/boards/vt1xx',
  'src/bus',
  'src/bus/mp-bus',
  'src/bus/nova',
  'src/bus/qbus',
  'src/catalog',
  'src/catalog/switches',
  'src/cli/addresses',
  'src/cli/lessons',
  'src/cli',
  'src/core',
  'src/engine',
  'src/engine/outside',
  'src/gear/instruments',
  'src/gear/loop',
  'src/gear',
  'src/gear/modems',
  'src/gear/sync-modem',
  'src/gear/vt100',
  'src/gui/bench',
  'src/gui/console',
  'src/gui/instruments',
  'src/gui/iop',
  'src/gui',
  'src/gui/nova',
  'src/gui/pages',
  'src/gui/terminal',
  'src/gui/training',
  'src/gui/worksheet',
  'src/hosts/iop',
  'src/hosts/nova',
  'src/hosts/pdp11',
  'src/hosts/test-set/dhv11',
  'src/hosts/test-set/dl11',
  'src/hosts/test-set/dzs11',
  'src/hosts/test-set/gould-8512',
  'src/hosts/test-set',
  'src/hosts/test-set/mighty-mux',
  'src/script/instruments',
  'src/script/iop',
  'src/script',
  'src/script/modems',
  'src/script/processor',
  'src/script/vt100',
  'src/serial',
  'src/system',
  'src/training',
  'tests/boards/dhv11',
  'tests/boards/dl11',
  'tests/boards/dzs11',
  'tests/boards/gould-8512',
  'tests/boards/mighty-mux',
  'tests/bus/floating',
  'tests/bus',
  'tests/cli',
  'tests/core',
  'tests/desktop',
  'tests/engine',
  'tests/engine/outside',
  'tests/gear/instruments',
  'tests/gear',
  'tests/gear/vt100',
  'tests/gui/bench',
  'tests/gui/console',
  'tests/gui/instruments',
  'tests/gui',
  'tests/gui/nova',
  'tests/gui/worksheet',
  'tests/hosts/nova',
  'tests/hosts/pdp11',
  'tests/i18n',
  'tests/script',
  'tests/serial',
  'tests/training/gui',
  'tests/training',
]
  subdir(folder)
endforeach

subdir('resources')
subdir('src')
subdir('data')
subdir('po')
alias_target('programs', programs, translations)
if get_option('tests')
  subdir('tests')
endif
