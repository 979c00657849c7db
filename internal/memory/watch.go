package memory

import (
	"runtime"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

const (
	// Asking the machine costs as much as a small round, so a watch asks only
	// when its run has grown by this much.
	askEvery = 2 << 20
	// spareBytes are left for ending the run, and for what the other runs of this
	// process take before their own watches ask.
	spareBytes = 64 << 20
)

// A Watch ends a run whose machines keep growing, before the round in which
// they would pass the limit or fill the machine. It counts this run alone, so
// other runs in the process matter only if they share a lender or fill the machine.
type Watch struct {
	// Limit is the run's memory limit, and Emulator the part of it that the
	// machines cannot have.
	Limit, Emulator int64
	Growers         []protocol.Grower
	// Available is [Available].
	Available func() Room
	// Lender, if there is one, has granted the machines so many bytes.
	Lender  Lender
	Granted int64

	held, asked int64 // after the last round, and when the machine was last asked
	step        int64 // the most that a round has added
}

// A Shortage ends a run. Its remedy is more memory, and not a repeat of the run.
type Shortage struct{ error }

func (s Shortage) Unwrap() error { return s.error }

// Look is called after each round but the last. Its error is a [Shortage].
func (w *Watch) Look(round int64) error {
	var held int64
	for _, g := range w.Growers {
		held += g.HeldBytes()
	}
	if round > 1 { // the first also sets up what lasts for the whole run
		w.step = max(w.step, held-w.held)
	}
	w.held = held
	stop := func(why settings.Phrase, remedy string) error {
		return Shortage{settings.Errorf("stopped after round %s, when the nodes held %s: %v; %s, or use fewer nodes",
			humanize.Comma(round), humanize.IBytes(uint64(held)), why, remedy)}
	}
	if w.Emulator+held+w.step > w.Limit {
		return stop(settings.Phrasef("with the emulator's %s, another round could pass the {--memory-limit} of %s",
			humanize.IBytes(uint64(w.Emulator)), humanize.IBytes(uint64(w.Limit))), "raise it")
	}
	if more := held + w.step - w.Granted; more > 0 && w.Lender != nil {
		if w.Granted += more; !w.Lender(more) {
			return stop(settings.Phrasef("that is more than was forecast, and other runs have the rest of the memory"), "try again later")
		}
	}
	if held-w.asked < askEvery {
		return nil
	}
	w.asked = held
	need := spareBytes + 2*w.step
	if w.Available().Holds(need) {
		return nil
	}
	runtime.GC() // garbage counts as taken
	if room := w.Available(); !room.Holds(need) {
		return stop(settings.Phrasef("%v more, which is too little to go on", room), "give the program more memory")
	}
	return nil
}
