version: "2"
run:
  build-tags: [tools]
linters:
  default: standard
  enable: [errorlint, misspell, unconvert, unparam, usestdlibvars, wastedassign]
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [pliable]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
