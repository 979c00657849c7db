package memory

import (
	"strings"
	"testing"

	"github.com/headcount-adn/headcount/protocol"
)

type grower struct{ bytes int64 }

func (g *grower) HeldBytes() int64 { return g.bytes }

func TestTheWatchStopsBeforeTheRoundThatWouldNotFit(t *testing.T) {
	const mib, rounds = 1 << 20, 100
	for name, c := range map[string]struct {
		limit, machine int64 // in MiB; a machine of 0 is not known
		lastRound      int64
		says           string
	}{
		"the limit":          {100, 1000, 15, "--memory-limit of 100 MiB"},
		"the machine":        {1000, 200, 45, "a box has room for 20 MiB more"},
		"enough of both":     {1000, 1000, rounds, ""},
		"an unknown machine": {1000, 0, rounds, ""},
	} {
		t.Run(name, func(t *testing.T) {
			var a, b grower
			w := Watch{Limit: c.limit * mib, Emulator: 40 * mib, Ask: func(int64) Room {
				return Room{Bytes: max(0, c.machine*mib-a.bytes-b.bytes), Source: "a box"}
			}}
			var round int64
			var err error
			for err == nil && round < rounds {
				round, a.bytes, b.bytes = round+1, a.bytes+mib, b.bytes+3*mib
				err = w.Look(round, []protocol.Grower{&a, &b})
			}
			if round != c.lastRound || (err != nil) != (c.says != "") || err != nil && !strings.Contains(err.Error(), c.says) {
				t.Errorf("ended in round %d with %v; want round %d and %q", round, err, c.lastRound, c.says)
			}
		})
	}
}

func TestTheWatchForeseesGrowthByAFactor(t *testing.T) {
	const limit = 100 << 20
	g, w := &grower{1 << 20}, Watch{Limit: limit, Ask: func(int64) Room { return Room{} }}
	for round := int64(1); w.Look(round, []protocol.Grower{g}) == nil; round++ {
		g.bytes *= 5
	}
	if g.bytes > limit || 5*g.bytes <= limit {
		t.Errorf("stopped at %d bytes, which is not the last size within the limit", g.bytes)
	}
}

func TestTheWatchReservesOnlyWhatIsBeyondTheForecast(t *testing.T) {
	g, budget := &grower{100}, Budget{Total: 50}
	w := Watch{Limit: 1000, Forecast: 130, Reserve: budget.Take}
	var err error
	for round := int64(1); err == nil; round++ {
		g.bytes += 10
		err = w.Look(round, []protocol.Grower{g})
	}
	if g.bytes != 180 || budget.Taken() != 50 || !strings.Contains(err.Error(), "other runs have the rest") {
		t.Errorf("stopped at %d bytes, with %d reserved: %v", g.bytes, budget.Taken(), err)
	}
}
