- id: cvet
  name: cvet
  description: Find defects in the C and C++ files of a commit
  entry: cvet check --format gcc
  language: system
  files: \.(c|cc|cpp|cxx)$
  require_serial: true
