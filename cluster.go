package headcount

import (
	"context"
	"crypto/tls"
	"time"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/cluster"
	"github.com/headcount-adn/headcount/internal/judge"
	"github.com/headcount-adn/headcount/internal/settings"
)

// Cluster moves the node actors of a run to worker processes, which "headcount
// worker" starts. The adversary and the barrier stay in this one. A run goes on
// while the workers that are left have room for its nodes, and has the digest that
// it would have had here.
//
// The first such run makes Proto.Actor silence gRPC's global logger.
type Cluster struct {
	// Workers are their addresses, as host:port. With none, the run stays in
	// this process.
	Workers []string
	// Token is the secret that the workers were given, if any. Both sides prove
	// that they have it, and neither sends it.
	Token string `json:"-"`
	// TLS, if set, encrypts the connections and verifies the workers.
	TLS *tls.Config
	// Timeout is how long a worker may be silent before it is lost. A slow round
	// or a paused run does not trigger it. The default is 5 s, and the least 2 s.
	Timeout time.Duration
	// Placed, if set, is told where the nodes are: before the first round, and
	// after each recovery, even while an observer has the run paused. It may
	// keep the slice, and must return promptly.
	Placed func([]Placement)
}

// A Placement says that a worker holds Count nodes, starting at First. One that
// has been lost holds none, and so may some if there are more workers than nodes.
type Placement struct {
	Worker string `json:"worker"`
	First  int    `json:"first"`
	Count  int    `json:"count"`
	Lost   bool   `json:"lost,omitempty"`
}

// A ClusterReport says what a run on workers cost.
type ClusterReport struct {
	// BytesSent and BytesReceived are all that the coordinator wrote to its
	// connections and read from them. BytesPerNodeRound is for both together.
	BytesSent         int64   `json:"bytes_sent"`
	BytesReceived     int64   `json:"bytes_received"`
	BytesPerNodeRound float64 `json:"bytes_per_node_round"`
	// Memory is the most that the coordinator's Go runtime held from the
	// operating system at any snapshot, in bytes, for this run and any other.
	Memory  int64          `json:"memory_bytes"`
	Workers []WorkerReport `json:"workers"`
}

// A WorkerReport tells of a worker at the end of a run.
type WorkerReport struct {
	Placement
	// Reason says why the worker was lost.
	Reason string `json:"reason,omitempty"`
	// Memory is measured as the coordinator's is.
	Memory int64 `json:"memory_bytes"`
}

func (c Cluster) access() cluster.Access {
	return cluster.Access{Workers: c.Workers, Token: c.Token, TLS: c.TLS, Timeout: c.Timeout}
}

func (p *Plan) runOnWorkers(ctx context.Context) (Result, error) {
	c, run := p.config.Cluster, p.run
	nodes, err := cluster.Connect(ctx, cluster.Options{
		Job: cluster.Job{
			Protocol: run.Protocol, Scenario: p.told(), Pool: run.Pool, Faults: p.faults(),
			NodeBytes: run.WorkerBytes(),
		},
		Access: c.access(), Placed: c.placed,
	})
	if err != nil && ctx.Err() != nil {
		result := p.result(actors.Tally{}, judge.Findings{}, 0)
		result.Outcome = Interrupted
		return result, nil //nolint:nilerr // an interruption is an outcome
	}
	if err != nil {
		return Result{}, worded(settings.Refuse("workers", "%v", err), p.config.Wording)
	}
	result, err := p.count(ctx, nodes)
	nodes.Stop() // in case the run never began
	if result.Outcome != "" {
		result.Cluster = clusterReport(nodes, float64(result.Rounds)*float64(p.Nodes))
	}
	return result, err
}

func (c Cluster) placed(members []cluster.Member) {
	if c.Placed == nil {
		return
	}
	placements := make([]Placement, len(members))
	for i, m := range members {
		placements[i] = placement(m)
	}
	c.Placed(placements)
}

func placement(m cluster.Member) Placement {
	if m.Lost != nil {
		return Placement{Worker: m.Address, Lost: true}
	}
	return Placement{Worker: m.Address, First: m.First, Count: m.Count}
}

func clusterReport(host *cluster.Coordinator, nodeRounds float64) *ClusterReport {
	members, memory := host.Usage()
	report := &ClusterReport{Memory: memory}
	for _, m := range members {
		worker := WorkerReport{Placement: placement(m), Memory: m.Memory}
		if m.Lost != nil {
			worker.Reason = m.Lost.Error()
		}
		report.Workers = append(report.Workers, worker)
		report.BytesSent += m.Sent
		report.BytesReceived += m.Received
	}
	if nodeRounds > 0 {
		report.BytesPerNodeRound = float64(report.BytesSent+report.BytesReceived) / nodeRounds
	}
	return report
}
