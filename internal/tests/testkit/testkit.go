// Package testkit holds what the tests of every package share.
package testkit

import (
	"flag"
	"testing"

	"go.uber.org/goleak"
	_ "pgregory.net/rapid" // defines the flags set below
)

// Main runs the tests of a package from its TestMain. Property tests get a
// fixed seed, unless -rapid.seed gives another, and a goroutine that outlives
// the tests fails them.
func Main(m *testing.M, tolerated ...goleak.Option) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	goleak.VerifyTestMain(m, tolerated...)
}
