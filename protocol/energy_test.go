package protocol_test

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/headcount-adn/headcount/protocol"
)

func TestTotalAgreesWithBigIntegers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		units := rapid.IntRange(0, 1<<20).Draw(t, "units")
		unit := big.NewInt(int64(protocol.Unit))
		total, want := protocol.Whole(units), new(big.Int).Mul(big.NewInt(int64(units)), unit)
		for _, e := range rapid.SliceOf(rapid.Uint64Range(0, uint64(protocol.Unit))).Draw(t, "energies") {
			next := total.Add(protocol.Energy(e))
			if total.Less(next) != (e > 0) || next.Less(total) {
				t.Fatalf("%v and %v are ordered wrongly", total, next)
			}
			total = next
			want.Add(want, new(big.Int).SetUint64(e))
		}
		ceil := want.Add(want, big.NewInt(int64(protocol.Unit-1))).Div(want, unit).Int64()
		if got := total.Ceil(); int64(got) != ceil || total.Units() > float64(ceil) || total.Units() < float64(ceil-1) {
			t.Fatalf("Ceil = %d and Units = %g, want a ceiling of %d", got, total.Units(), ceil)
		}
	})
}

func TestSignalKeepsEnergyAndHaltApart(t *testing.T) {
	fullest := protocol.Unit + 2<<20
	for _, test := range []struct {
		signal protocol.Signal
		energy protocol.Energy
		count  int
		text   string
	}{
		{protocol.Halt(7), 0, 7, "Halt(7)"},
		{protocol.Halt(0), 0, 0, "empty"},
		{protocol.Carrying(protocol.Unit / 4), protocol.Unit / 4, 0, "energy 0.25"},
		{protocol.Carrying(fullest), fullest, 0, "energy 1"},
	} {
		if s := test.signal; s.Energy() != test.energy || s.Count() != test.count || s.String() != test.text {
			t.Errorf("got %d, %d, %q; want %+v", s.Energy(), s.Count(), s, test)
		}
	}
	if protocol.Halt(7).Weight() >= protocol.Halt(0).Weight() {
		t.Error("starve would keep Halt away from the leader's side, which helps it spread")
	}
}
