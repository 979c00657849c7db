version: "2"

run:
  timeout: 10m

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - gocognit
    - gocritic
    - intrange
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    gocognit:
      min-complexity: 30
    misspell:
      mode: restricted
    nolintlint:
      require-explanation: true
      require-specific: true
    errcheck:
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    depguard:
      rules:
        # No goroutine, clock, logger, randomness or actor can reach a machine.
        machines-are-pure:
          list-mode: strict
          files: ["${base-path}/leader/*.go", "${base-path}/node/*.go", "${base-path}/protocol/*.go", "!$test"]
          allow:
            - cmp$
            - errors$
            - fmt$
            - math$
            - math/bits$
            - regexp$
            - slices$
            - strconv$
            - strings$
            - github.com/headcount-adn/headcount/protocol$
            - github.com/headcount-adn/headcount/internal/historytree$
        barrier-stands-alone:
          list-mode: strict
          files: ["${base-path}/barrier/*.go", "!$test"]
          allow: [$gostd]
        adversaries-know-no-actors:
          list-mode: strict
          files: ["${base-path}/adversary/*.go", "!$test"]
          allow:
            - $gostd
            - github.com/headcount-adn/headcount/protocol$
            - github.com/headcount-adn/headcount/internal/seeded$
        actors-know-no-protocol:
          list-mode: strict
          files: ["${base-path}/actors/*.go", "!$test"]
          allow:
            - $gostd
            - github.com/asynkron/protoactor-go/actor$
            - go.uber.org/zap$
            - golang.org/x/sync
            - github.com/headcount-adn/headcount/adversary$
            - github.com/headcount-adn/headcount/barrier$
            - github.com/headcount-adn/headcount/protocol$
            - github.com/headcount-adn/headcount/internal/actorlog$
            - github.com/headcount-adn/headcount/internal/seeded$
        test-support-stays-in-tests:
          list-mode: lax
          files: [$all, "!$test"]
          deny:
            - pkg: github.com/headcount-adn/headcount/internal/plainloop
              desc: the reference loop must stay apart from the product
            - pkg: github.com/headcount-adn/headcount/internal/testkit
              desc: it is for tests
        flags-stay-in-the-command:
          list-mode: lax
          files: [$all, "!${base-path}/cmd/**"]
          deny:
            - pkg: github.com/spf13
              desc: only cmd/headcount parses flags

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/headcount-adn/headcount]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
