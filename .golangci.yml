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
            - maps$
            - math$
            - math/bits$
            - regexp$
            - slices$
            - strconv$
            - strings$
            - time$ # only where machines-have-no-clock allows it
            - github.com/dustin/go-humanize$
            - github.com/headcount-adn/headcount/protocol$
            - github.com/headcount-adn/headcount/internal/historytree$
            - github.com/headcount-adn/headcount/internal/plain$
            - github.com/headcount-adn/headcount/internal/portable$
        # As pure as those, and built on the exported API alone.
        baselines-are-like-a-users-protocols:
          list-mode: strict
          files: ["${base-path}/baseline/*.go", "!$test"]
          allow:
            - cmp$
            - fmt$
            - math$
            - slices$
            - strconv$
            - strings$
            - time$ # only where machines-have-no-clock allows it
            - github.com/headcount-adn/headcount/protocol$
        # The two files that are left out have no machine. They need time.Duration for
        # Forecast.SlowestRound.
        machines-have-no-clock:
          list-mode: lax
          files:
            - "${base-path}/leader/*.go"
            - "${base-path}/node/*.go"
            - "${base-path}/protocol/*.go"
            - "${base-path}/baseline/*.go"
            - "!${base-path}/protocol/forecast.go"
            - "!${base-path}/baseline/ids_definition.go"
            - "!$test"
          deny:
            - pkg: time$
              desc: a machine counts rounds, and must not read a clock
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
            - github.com/headcount-adn/headcount/internal/catalog/registry$
            - github.com/headcount-adn/headcount/internal/links/connectivity$
            - github.com/headcount-adn/headcount/internal/parallel$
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
            - github.com/headcount-adn/headcount/internal/telemetry/actorlog$
            - github.com/headcount-adn/headcount/internal/judge$
            - github.com/headcount-adn/headcount/internal/links$
            - github.com/headcount-adn/headcount/internal/memory$
            - github.com/headcount-adn/headcount/internal/parallel$
            - github.com/headcount-adn/headcount/internal/seeded$
        # The machines import it, so it is held to nearly their rule.
        history-trees-are-pure:
          list-mode: strict
          files: ["${base-path}/internal/historytree/*.go", "!$test"]
          allow:
            - fmt$
            - cmp$
            - math$
            - math/big$
            - math/bits$
            - slices$
            - sync$
            - sync/atomic$
            - github.com/headcount-adn/headcount/protocol$
            - github.com/headcount-adn/headcount/internal/seeded$
        seeds-are-pure:
          list-mode: strict
          files: ["${base-path}/internal/seeded/*.go", "!$test"]
          allow: [math/bits$]
        loop-and-builders-know-no-actors:
          list-mode: strict
          files: ["${base-path}/internal/sequential/*.go", "!$test"]
          allow:
            - $gostd
            - github.com/headcount-adn/headcount/adversary$
            - github.com/headcount-adn/headcount/internal/links$
            - github.com/headcount-adn/headcount/protocol$
            - github.com/headcount-adn/headcount/internal/seeded$
        files-start-no-runs:
          list-mode: strict
          files: ["${base-path}/internal/netfile/temporal/*.go", "${base-path}/internal/recording/*.go", "!$test"]
          allow:
            - $gostd
            - github.com/klauspost/compress/zstd$
            - golang.org/x/text
            - github.com/headcount-adn/headcount/adversary$
            - github.com/headcount-adn/headcount/protocol$
            - github.com/headcount-adn/headcount/actors$ # for its Observer
            - github.com/headcount-adn/headcount/internal/judge$
            - github.com/headcount-adn/headcount/internal/links$
            - github.com/headcount-adn/headcount/internal/links/connectivity$
            - github.com/headcount-adn/headcount/internal/netfile$
            - github.com/headcount-adn/headcount/internal/settings$
            - github.com/headcount-adn/headcount/internal/seeded$
        leaves-import-nothing-of-ours:
          list-mode: lax
          files:
            - "${base-path}/internal/telemetry/actorlog/*.go"
            - "${base-path}/internal/chart/*.go"
            - "${base-path}/internal/netfile/*.go"
            - "${base-path}/internal/plain/*.go"
            - "${base-path}/internal/netfile/textfile/*.go"
            - "${base-path}/internal/cluster/wire/*.go"
            - "!$test"
          allow:
            - github.com/headcount-adn/headcount/internal/netfile/textfile$
            - github.com/headcount-adn/headcount/internal/settings$
          deny:
            - pkg: github.com/headcount-adn/headcount
              desc: this package stands alone
        front-ends-serve-the-command:
          list-mode: lax
          files:
            - "$all"
            - "!${base-path}/cli/**"
            - "!$test"
          deny:
            - pkg: github.com/headcount-adn/headcount/internal/stress
              desc: only package cli imports it
            - pkg: github.com/headcount-adn/headcount/internal/sweep
              desc: only package cli imports it
            - pkg: github.com/headcount-adn/headcount/internal/web
              desc: only package cli imports it
        front-ends-go-through-the-root:
          list-mode: lax
          files:
            - "${base-path}/internal/stress/*.go"
            - "${base-path}/internal/sweep/*.go"
            - "${base-path}/internal/web/*.go"
            - "!$test"
          deny:
            - pkg: github.com/headcount-adn/headcount/barrier
              desc: start runs with package headcount
            - pkg: github.com/headcount-adn/headcount/leader
              desc: start runs with package headcount
            - pkg: github.com/headcount-adn/headcount/node
              desc: start runs with package headcount
        only-the-dashboard-looks-into-a-round:
          list-mode: lax
          files:
            - "${base-path}/internal/stress/*.go"
            - "${base-path}/internal/sweep/*.go"
            - "!$test"
          deny:
            - pkg: github.com/headcount-adn/headcount/actors
              desc: start runs with package headcount
        examples-use-the-public-api:
          list-mode: lax
          files:
            - "${base-path}/examples/**"
            - "!$test"
          deny:
            - pkg: github.com/headcount-adn/headcount/internal
              desc: a user's program could not import it
        test-support-stays-in-tests:
          list-mode: lax
          files: [$all, "!$test", "!${base-path}/internal/tests/**"]
          deny:
            - pkg: github.com/headcount-adn/headcount/internal/tests/dockertest
              desc: it is for tests
            - pkg: github.com/headcount-adn/headcount/internal/tests/testkit
              desc: it is for tests
            - pkg: github.com/headcount-adn/headcount/internal/tests/transcripttest
              desc: it is for tests
        flags-stay-in-the-command:
          list-mode: lax
          files: [$all, "!${base-path}/cli/**", "!${base-path}/internal/display/network.go"]
          deny:
            - pkg: github.com/spf13
              desc: only package cli parses flags; display defines those that it shares with the dashboard

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/headcount-adn/headcount]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
