- id: hornlens-check
  name: hornlens check
  description: Report errors and likely bugs in Prolog files
  entry: hornlens check --force-exclude
  language: python
  files: \.(pl|pro|prolog|plt|P|yap|PL|PRO)$
  require_serial: true

- id: hornlens-fmt
  name: hornlens fmt
  description: Format Prolog files, changing only white space
  entry: hornlens fmt --force-exclude
  language: python
  files: \.(pl|pro|prolog|plt|P|yap|PL|PRO)$
  require_serial: true
