package script_test

import (
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/script"
	"github.com/headcount-adn/headcount/protocol"
)

// BenchmarkAgainstGo runs each script and the same protocol in Go, on the same links.
func BenchmarkAgainstGo(b *testing.B) {
	for _, pair := range []struct {
		script, inGo string
		nodes        int
	}{{"names.star", "ids", 100}, {"drain.star", "adaptive", 100}, {"paper.star", headcount.Incremental, 12}} {
		inGo := headcount.Config{Nodes: pair.nodes, Scheduler: headcount.Pool, Seed: 1}
		scripted := inGo
		inGo.Protocol, scripted.Script = pair.inGo, example(b, pair.script)
		b.Run(pair.script, func(b *testing.B) { benchmarkRun(b, scripted) })
		b.Run(pair.inGo, func(b *testing.B) { benchmarkRun(b, inGo) })
	}
}

func benchmarkRun(b *testing.B, cfg headcount.Config) {
	var nodeRounds int64
	for b.Loop() {
		result, err := headcount.Run(b.Context(), cfg)
		if result.Outcome != headcount.Counted {
			b.Fatal(result.Outcome, err)
		}
		nodeRounds += result.Rounds * int64(cfg.Nodes)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(nodeRounds), "ns/node-round")
}

// BenchmarkBranch does what verify does for each new state and inbox.
func BenchmarkBranch(b *testing.B) {
	for _, name := range []string{"names.star", "drain.star", "trickle.star"} {
		d := define(b, example(b, name).Source())
		var nodes []protocol.Mergeable[script.Message]
		var inbox []script.Message
		for id := range uint64(3) {
			machine := d.New(protocol.Knowledge{ID: 1<<63 - id, Delta: 4}).(protocol.Mergeable[script.Message])
			nodes, inbox = append(nodes, machine), append(inbox, machine.Broadcast())
		}
		var key []byte
		var clone protocol.Mergeable[script.Message]
		b.Run(name+"/clone", func(b *testing.B) {
			for b.Loop() {
				clone = nodes[0].Clone()
			}
		})
		b.Run(name+"/key", func(b *testing.B) {
			for b.Loop() {
				key = nodes[0].AppendKey(key[:0])
			}
		})
		b.Run(name+"/all", func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				clone = nodes[0].Clone()
				clone.Step(inbox[1:])
				key = clone.AppendKey(key[:0])
				clone.Broadcast()
			}
		})
	}
}
