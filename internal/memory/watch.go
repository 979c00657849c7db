package memory

import (
	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

const (
	// Asking the system costs as much as a small round, so a watch asks only
	// when its run has grown by this much.
	askEvery = 2 << 20
	// spareBytes are left for ending the run.
	spareBytes = 16 << 20
)

// A Watch ends a run whose machines keep growing, before the round in which they
// would pass the run's limit, overdraw a budget or fill the computer.
type Watch struct {
	// Limit is the run's memory limit, and Emulator the part of it that the
	// machines cannot have.
	Limit, Emulator int64
	// Forecast is what the machines may hold before Reserve is asked.
	Forecast int64
	// Reserve is nil, or takes from the budget that the run shares with others.
	Reserve func(bytes int64) bool
	// Ask is [Ask].
	Ask func(bytes int64) Room

	held, asked int64 // after the last round, and when the system was last asked
	step        int64 // the most that a round has added
	reserved    int64
}

// A Shortage ends a run. Its remedy is more memory, and not a repeat of the run.
type Shortage struct{ error }

func (s Shortage) Unwrap() error { return s.error }

// Look is called after each round but the last. Its error is a [Shortage].
func (w *Watch) Look(round int64, machines []protocol.Grower) error {
	var held int64
	for _, g := range machines {
		held += g.HeldBytes()
	}
	next := w.nextStep(round, held)
	stop := func(why settings.Phrase, remedy string) error {
		const format = "stopped after round %s, when the nodes held %s: %v; %s, or use a smaller network"
		return Shortage{settings.Errorf(format, humanize.Comma(round), humanize.IBytes(uint64(held)), why, remedy)}
	}
	if w.Emulator+held+next > w.Limit {
		return stop(settings.Phrasef("with the emulator's %s, another round could pass the {--memory-limit} of %s",
			humanize.IBytes(uint64(w.Emulator)), humanize.IBytes(uint64(w.Limit))), "raise it")
	}
	if more := held + next - w.Forecast - w.reserved; more > 0 && w.Reserve != nil {
		if !w.Reserve(more) {
			why := settings.Phrasef("that is more than was forecast, and other runs have the rest of the memory")
			return stop(why, "try again later")
		}
		w.reserved += more
	}
	if held-w.asked < askEvery {
		return nil
	}
	w.asked = held
	need := spareBytes + 2*next
	if room := w.Ask(need); !room.Holds(need) {
		why := settings.Phrasef("%v more, and another round could take %s", room, humanize.IBytes(uint64(need)))
		return stop(why, "give the program more memory")
	}
	return nil
}

// nextStep notes what the machines hold, and returns what the next round may add.
func (w *Watch) nextStep(round, held int64) int64 {
	before := w.held
	w.held = held
	if round == 1 { // it also sets up what lasts for the whole run
		return 0
	}
	w.step = max(w.step, held-before)
	if before > 0 && held > before+before/2 {
		// Nodes that pass on all that they have heard grow by a factor in each round.
		return max(w.step, int64(float64(held-before)*float64(held)/float64(before)))
	}
	return w.step
}
