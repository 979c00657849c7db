package catalog

import (
	"errors"
	"fmt"
	"slices"

	"github.com/headcount-adn/headcount/internal/cast"
	"github.com/headcount-adn/headcount/internal/seeded"
	"github.com/headcount-adn/headcount/protocol"
)

// trialScenario is where a definition is tried out, with its default parameters.
func trialScenario(t protocol.Traits) protocol.Scenario {
	defaults, _ := protocol.NewParams(t.Params, nil) // registering has checked them
	return protocol.Scenario{Delta: 2, C: 2.5, Params: defaults}
}

// tryEncoding takes a new leader, another new node and their first messages
// through d's encoding, so that one that cannot work is found before any run.
func tryEncoding[M protocol.Message](d *protocol.Definition[M]) (err error) {
	e := d.Encoding
	if e.AppendMessages == nil || e.ReadMessages == nil || e.AppendState == nil || e.Restore == nil {
		return errors.New("one of its four functions is missing")
	}
	defer func() {
		if value := recover(); value != nil {
			err = fmt.Errorf("%v", value)
		}
	}()
	scenario := trialScenario(d.Traits)
	for node := range 2 {
		knowledge := cast.Knowledge(&scenario, d.Told, node)
		original, restored := d.New(knowledge), d.New(knowledge)
		if err := e.Restore(restored, e.AppendState(nil, original)); err != nil {
			return fmt.Errorf("a new machine cannot be restored: %w", err)
		}
		var read [1]M
		packed := e.AppendMessages(nil, []M{restored.Broadcast()})
		rest, err := e.ReadMessages(read[:], packed)
		if err != nil {
			return fmt.Errorf("a first message cannot be read: %w", err)
		}
		if len(packed) == 0 || len(rest) > 0 || read[0].Digest() != original.Broadcast().Digest() {
			return errors.New("a first message does not come back as it was")
		}
	}
	return nil
}

// fingerprint runs d's machines on a short path until one halts, and hashes what
// they send. Of encoded states it takes only the length, since maps have no order.
func fingerprint[M protocol.Message](d *protocol.Definition[M]) (hash uint64) {
	const nodes, rounds, mostBytes = 4, 200, 64 << 10
	// A machine that panics does so in every program, and its run will say so.
	defer func() { _ = recover() }()
	path := cast.Machines(d, trialScenario(d.Traits), 0, nodes)
	var state []byte
	for round, halted := 0, false; round < rounds && !halted && len(state) < mostBytes; round++ {
		var sent [nodes]M
		for i, machine := range path {
			sent[i] = machine.Broadcast()
			if d.Encoding != nil {
				state = d.Encoding.AppendState(state[:0], machine.(protocol.Counter[M]))
			}
			hash = seeded.Mix(seeded.Mix(hash, sent[i].Digest()), uint64(len(state)))
		}
		for i, machine := range path {
			halted = machine.Step(slices.Concat(sent[max(i-1, 0):i], sent[i+1:min(i+2, nodes)])) || halted
		}
	}
	return hash
}
