package recording

import (
	"context"
	"math"
	"strconv"
	"strings"

	"github.com/headcount-adn/headcount/protocol"
)

// Where A·k^B is a whole number and B is not, the first release collected for one
// round more at some k, and it depended on the CPU at which. Its recordings do
// not list those k, but the rounds of their verdicts show them.

// Taus returns each τ that the recorded run may have had, the likeliest first.
// There are two if the recording ends after a collection but before its verdict.
func (f *File) Taus(ctx context.Context) ([]protocol.Tau, error) {
	h := f.Header
	tau, err := protocol.ParseTau(h.Tau)
	_, exponent, _ := strings.Cut(h.Tau, "^")
	if err != nil || !strings.Contains(exponent, ".") || strings.Contains(h.Tau, " ") {
		return nil, nil //nolint:nilerr // the header says all there is to know
	}
	schedule := protocol.Incremental{Delta: h.Delta, C: h.C, Tau: tau}
	var longer []string
	// The estimate k began after the round start.
	k, start, next := 2, int64(0), f.Loop()
	collected := func() int64 { return start + min(schedule.Rounds(k, protocol.Collection), math.MaxInt64/2) }
	for number := int64(1); number <= f.Rounds && ctx.Err() == nil; number++ {
		round, err := next(func(_, _ int) {})
		if err != nil {
			return nil, err
		}
		if round.Verdict != nil {
			if number == collected()+schedule.Rounds(k, protocol.Verification)+1 {
				longer = append(longer, strconv.Itoa(k))
			}
			k, start = k+1, number+schedule.Rounds(k, protocol.Notification)
		}
	}
	taus := []protocol.Tau{tau}
	if len(longer) > 0 {
		taus[0], _ = protocol.ParseTau(h.Tau + " +1 at " + strings.Join(longer, ","))
	}
	if f.Rounds > collected() {
		other, _ := protocol.ParseTau(h.Tau + " +1 at " + strings.Join(append(longer, strconv.Itoa(k)), ","))
		taus = append(taus, other)
	}
	return taus, ctx.Err()
}
