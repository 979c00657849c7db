package systemtest

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"go.uber.org/zap"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/sequential"
	"github.com/headcount-adn/headcount/internal/telemetry/actorlog"
	"github.com/headcount-adn/headcount/protocol"
)

// The benchmarks run adaptive on a ring that is reshuffled in every round. Each
// contender does the same work, graph check and digest included, and is held to
// the same digest.

// A contender runs cfg.MaxRounds rounds, and times them without start-up.
type contender struct {
	name string
	run  func(b testing.TB, cfg headcount.Config) (digest string, elapsed time.Duration)
}

var (
	channels   = contender{"channels", runOnChannels}
	contenders = []contender{channels, {"stock", runOnStockActors}, {"loop", runInLoop}, scheduled(headcount.Goroutine), scheduled(headcount.Pool)}
)

// runApart is run in a fresh process. Goroutines that reuse the scattered stacks
// of earlier ones are about a third slower, which would favour whoever is first.
func (c contender) runApart(b *testing.B, cfg headcount.Config) (digest string, elapsed time.Duration) {
	cmd := exec.CommandContext(b.Context(), os.Args[0])
	cmd.Env = append(os.Environ(), fmt.Sprint(contenderVariable, "=", c.name, " ", cfg.Nodes, " ", cfg.MaxRounds))
	cmd.Args = append(cmd.Args, "-test.run=^$", "-test.bench=^BenchmarkContender$", "-test.benchtime=1x")
	out, err := cmd.CombinedOutput()
	if _, scanErr := fmt.Sscan(string(out), &digest, &elapsed); err != nil || scanErr != nil {
		b.Fatalf("%s: %v\n%s", c.name, err, out)
	}
	return digest, elapsed
}

const contenderVariable = "HEADCOUNT_CONTENDER"

// BenchmarkContender is the process that runApart starts.
func BenchmarkContender(b *testing.B) {
	var name string
	var nodes int
	var rounds int64
	if _, err := fmt.Sscan(os.Getenv(contenderVariable), &name, &nodes, &rounds); err != nil {
		b.Skip("only other benchmarks run this")
	}
	c := contenders[slices.IndexFunc(contenders, func(c contender) bool { return c.name == name })]
	digest, elapsed := c.run(b, ringConfig(nodes, rounds))
	fmt.Println(digest, int64(elapsed))
}

// BenchmarkRing reports each contender's speed, and its ratio to a bare
// goroutine and channel for each node. They take turns in every iteration, so
// that a noisy machine slows them alike.
func BenchmarkRing(b *testing.B) {
	cfg := ringConfig(4096, 500)
	elapsed := map[string]time.Duration{}
	for b.Loop() {
		var want string
		for _, c := range contenders {
			digest, d := c.runApart(b, cfg)
			if elapsed[c.name] += d; want == "" {
				want = digest
			} else if digest != want {
				b.Fatalf("%s has digest %s, want %s", c.name, digest, want)
			}
		}
	}
	for _, c := range contenders {
		b.ReportMetric(nodeRounds(cfg)*float64(b.N)/elapsed[c.name].Seconds()/1e6, c.name+"-M/s")
		if c.name != channels.name {
			b.ReportMetric(elapsed[channels.name].Seconds()/elapsed[c.name].Seconds(), c.name+"-ratio")
		}
	}
}

// BenchmarkScaling reports the cost of a node-round at 10,000 and 100,000 nodes.
func BenchmarkScaling(b *testing.B) {
	for _, c := range []contender{channels, scheduled(headcount.Goroutine), scheduled(headcount.Pool)} {
		b.Run(c.name, func(b *testing.B) {
			var cost [2]float64
			for b.Loop() {
				for i, cfg := range []headcount.Config{ringConfig(10_000, 1000), ringConfig(100_000, 100)} {
					_, elapsed := c.runApart(b, cfg)
					cost[i] += float64(elapsed) / nodeRounds(cfg)
				}
			}
			b.ReportMetric(cost[0]/float64(b.N), "ns@10k")
			b.ReportMetric(cost[1]/float64(b.N), "ns@100k")
			b.ReportMetric(cost[1]/cost[0], "growth")
		})
	}
}

// BenchmarkRound is one round of one scheduler, for profiles.
func BenchmarkRound(b *testing.B) {
	for _, scheduler := range headcount.Schedulers() {
		for _, n := range []int{4096, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", scheduler, n), func(b *testing.B) {
				cfg := ringConfig(n, int64(b.N))
				_, elapsed := scheduled(scheduler).run(b, cfg)
				b.ReportMetric(float64(elapsed)/float64(b.N), "ns/op")
				b.ReportMetric(float64(elapsed)/nodeRounds(cfg), "ns/node-round")
			})
		}
	}
}

func ringConfig(n int, rounds int64) headcount.Config {
	return headcount.Config{Nodes: n, Protocol: headcount.Adaptive, Adversary: "ring", Seed: 1, MaxRounds: rounds}
}

func nodeRounds(cfg headcount.Config) float64 { return float64(cfg.Nodes) * float64(cfg.MaxRounds) }

func scheduled(scheduler string) contender {
	return contender{scheduler, func(b testing.TB, cfg headcount.Config) (string, time.Duration) {
		cfg.Scheduler = scheduler
		result := mustRun(b, cfg, headcount.RoundLimit)
		return result.Digest, time.Duration(result.Seconds * float64(time.Second))
	}}
}

// timeRounds runs the rounds of a baseline, in which stepAll steps every node.
func timeRounds(b testing.TB, cfg headcount.Config, loop *sequential.Loop[protocol.Signal], stepAll func()) (string, time.Duration) {
	start := time.Now()
	for range cfg.MaxRounds {
		if err := loop.Begin(); err != nil {
			b.Fatal(err)
		}
		stepAll()
		loop.End()
	}
	return fmt.Sprintf("%016x", loop.Digest), time.Since(start)
}

func runInLoop(b testing.TB, cfg headcount.Config) (string, time.Duration) {
	loop := newLoop(b, cfg)
	var inbox []protocol.Signal
	return timeRounds(b, cfg, loop, func() {
		for node := range cfg.Nodes {
			inbox = loop.StepNode(node, inbox)
		}
	})
}

func runOnChannels(b testing.TB, cfg headcount.Config) (string, time.Duration) {
	loop := newLoop(b, cfg)
	var stepped, ended sync.WaitGroup
	defer ended.Wait()
	wake := make([]chan struct{}, cfg.Nodes)
	for node := range wake {
		wake[node] = make(chan struct{}, 1)
		defer close(wake[node])
		ended.Go(func() {
			var inbox []protocol.Signal
			for range wake[node] {
				inbox = loop.StepNode(node, inbox)
				stepped.Done()
			}
		})
	}
	return timeRounds(b, cfg, loop, func() {
		stepped.Add(len(wake))
		for _, c := range wake {
			c <- struct{}{}
		}
		stepped.Wait()
	})
}

// runOnStockActors uses Proto.Actor as it comes: every node replies to one actor.
func runOnStockActors(b testing.TB, cfg headcount.Config) (string, time.Duration) {
	type step struct{}
	loop := newLoop(b, cfg)
	root := actorlog.NewSystem(zap.NewNop()).Root
	replies, stepped := 0, make(chan struct{})
	collector := root.Spawn(actor.PropsFromFunc(func(c actor.Context) {
		if _, ok := c.Message().(step); ok {
			if replies++; replies%cfg.Nodes == 0 {
				stepped <- struct{}{}
			}
		}
	}))
	nodes := make([]*actor.PID, cfg.Nodes)
	for node := range nodes {
		var inbox []protocol.Signal
		nodes[node] = root.Spawn(actor.PropsFromFunc(func(c actor.Context) {
			if _, ok := c.Message().(step); ok {
				inbox = loop.StepNode(node, inbox)
				c.Send(collector, step{})
			}
		}))
	}
	return timeRounds(b, cfg, loop, func() {
		for _, pid := range nodes {
			root.Send(pid, step{})
		}
		<-stepped
	})
}
