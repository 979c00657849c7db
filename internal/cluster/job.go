package cluster

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/cluster/wire"
	"github.com/headcount-adn/headcount/internal/script"
	"github.com/headcount-adn/headcount/protocol"
)

// The bounds of what a worker accepts. No valid run comes near them.
const (
	maxNodes     = 1 << 24
	maxNodeBytes = math.MaxInt64 / maxNodes
	maxDelay     = 10 * time.Minute
	maxTau       = 100 // bytes of text
)

// A Job is what all nodes of a run have in common.
type Job struct {
	// Protocol must be portable.
	Protocol *catalog.Protocol
	Scenario protocol.Scenario
	Pool     bool
	Faults   actors.Faults
	// NodeBytes is the memory that each node is forecast to take on its worker.
	NodeBytes int64
}

func encodeProtocol(p *catalog.Protocol) *wire.Protocol {
	if p.Script != nil { // a trial would tell nothing new, and might not end soon
		return &wire.Protocol{Name: p.Script.Name, Script: []byte(p.Script.Source)}
	}
	return &wire.Protocol{Name: p.Name, Fingerprint: p.Fingerprint()}
}

// decodeProtocol returns this program's own definition, if it is the same, or the script
// that was sent. Whoever can send one has the worker's token or is on its loopback,
// since [Listen] allows nothing else.
func decodeProtocol(named *wire.Protocol) (*catalog.Protocol, error) {
	if source := named.GetScript(); len(source) > 0 {
		p, err := catalog.NewScript(script.File{Name: named.Name, Source: string(source)}).Compile()
		if err != nil {
			return nil, status.Errorf(codes.FailedPrecondition, "cannot run the script: %v", err)
		}
		return p, nil
	}
	switch p := catalog.Lookup(named.GetName()); {
	case p == nil:
		return nil, status.Errorf(codes.FailedPrecondition,
			"lacks the protocol %.40q; start the worker from the program that registers it", named.GetName())
	case p.Fingerprint() != named.Fingerprint:
		return nil, status.Errorf(codes.FailedPrecondition,
			"has a protocol %s that behaves differently; run the same build on both", p.Name)
	default:
		return p, nil
	}
}

// A jobScenario is a scenario on the wire.
type jobScenario struct {
	protocol.Scenario
	Params map[string]any
}

func decodeScenario(data []byte, p *catalog.Protocol) (protocol.Scenario, error) {
	var sent jobScenario
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	err := decoder.Decode(&sent)
	s := sent.Scenario
	switch {
	case err != nil:
		return s, fmt.Errorf("a scenario that cannot be read: %.100w", err)
	case s.Delta < 1 || s.Delta > maxNodes:
		return s, fmt.Errorf("a degree bound of %d", s.Delta)
	case p.Told.Has(protocol.ToldTau) && s.C <= 1:
		return s, fmt.Errorf("c = %g", s.C)
	case len(s.Tau.String()) > maxTau:
		return s, fmt.Errorf("a τ of %d bytes", len(s.Tau.String()))
	}
	s.Params, err = protocol.NewParams(p.Params, sent.Params)
	return s, err
}

func (j *Job) encode() *wire.Job {
	f := j.Faults
	scenario, _ := json.Marshal(jobScenario{j.Scenario, j.Scenario.Params.Map()}) // a plan has no NaN
	job := &wire.Job{
		Protocol: encodeProtocol(j.Protocol), Scenario: scenario, Pool: j.Pool, NodeBytes: j.nodeBytes(),
		FaultSeed: f.Seed, JitterNs: int64(f.Jitter), StragglerDelayNs: int64(f.StragglerDelay), CrashRate: f.CrashRate,
	}
	for _, node := range f.Stragglers {
		job.Stragglers = append(job.Stragglers, uint32(node))
	}
	return job
}

func (j *Job) nodeBytes() int64 { return min(max(j.NodeBytes, 1), maxNodeBytes) }

func decodeJob(job *wire.Job) (*Job, error) {
	p, err := decodeProtocol(job.GetProtocol())
	if err != nil {
		return nil, err
	}
	if err := checkJob(job, p); err != nil {
		return nil, malformed(err)
	}
	scenario, err := decodeScenario(job.Scenario, p)
	if err != nil {
		return nil, malformed(err)
	}
	return &Job{
		Protocol: p, Scenario: scenario, Pool: job.Pool, NodeBytes: job.NodeBytes,
		Faults: actors.Faults{
			Seed: job.FaultSeed, Jitter: time.Duration(job.JitterNs), CrashRate: job.CrashRate,
			Stragglers: ints(job.Stragglers), StragglerDelay: time.Duration(job.StragglerDelayNs),
		},
	}, nil
}

func checkJob(job *wire.Job, p *catalog.Protocol) error {
	isDelay := func(ns int64) bool { return ns >= 0 && ns <= int64(maxDelay) }
	switch {
	case !p.Portable:
		return fmt.Errorf("nodes of %s, which has no Encoding here", p.Name)
	case !(job.CrashRate >= 0 && job.CrashRate <= 1):
		return fmt.Errorf("a crash rate of %g", job.CrashRate)
	case job.NodeBytes < 1 || job.NodeBytes > maxNodeBytes:
		return fmt.Errorf("nodes of %d bytes", job.NodeBytes)
	case !isDelay(job.JitterNs) || !isDelay(job.StragglerDelayNs):
		return fmt.Errorf("a delay outside 0 to %v", maxDelay)
	case len(job.Stragglers) > maxNodes || !slices.IsSorted(job.Stragglers):
		return errors.New("stragglers out of order, or too many")
	}
	return nil
}

func ints(nodes []uint32) []int {
	converted := make([]int, len(nodes))
	for i, node := range nodes {
		converted[i] = int(node)
	}
	return converted
}
