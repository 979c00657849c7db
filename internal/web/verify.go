package web

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"runtime"
	"slices"
	"time"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/verify"
	"github.com/headcount-adn/headcount/protocol"
)

const (
	// maxVerifiers searches may be under way at once. Each has a quarter of the cores, or one.
	maxVerifiers = 2
	// A search lasts verifyTime at most, and then has wrapUpTime to shrink and record what it found.
	verifyTime, wrapUpTime = 30 * time.Second, 10 * time.Second
	// A search is admitted with leastToVerify bytes, and may grow to mostToVerify.
	leastToVerify, mostToVerify = 32 << 20, 512 << 20
)

// A progress is what a search has found so far. The last one has an Outcome.
type progress struct {
	// Done is the part of its time that the search has used.
	Done     float64 `json:"done"`
	Networks int     `json:"networks"`
	// Proved has the sizes at which the protocol is right on every network. Broken is
	// the smallest at which it has failed so far.
	Proved []int `json:"proved,omitempty"`
	Broken int   `json:"broken,omitempty"`

	Outcome verify.Outcome `json:"outcome,omitempty"`
	// Findings are sentences: the verdict, its scope, and warnings.
	Findings []string `json:"findings,omitempty"`
	// Line is that of the script which is to blame, if one is.
	Line           int             `json:"line,omitempty"`
	Counterexample *counterexample `json:"counterexample,omitempty"`
}

// A counterexample is a recording in the server's cache, and the round that matters in it.
type counterexample struct {
	File  *file `json:"file"`
	Round int   `json:"round"`
}

// postVerify searches for a network that breaks a protocol, for as long as the client
// stays. It answers with a line of JSON for each progress.
func (s *server) postVerify(w http.ResponseWriter, r *http.Request) error {
	options, err := s.readVerification(w, r)
	if err != nil {
		return err
	}
	select {
	case s.verifiers <- struct{}{}:
		defer func() { <-s.verifiers }()
	default:
		return refuse(http.StatusTooManyRequests,
			"this server verifies %d protocols at once, and is busy; try again in %v", maxVerifiers, verifyTime)
	}
	admitted, err := s.runs.admit(cost{leastToVerify, leastToVerify})
	if err != nil {
		return err
	}
	defer admitted.leave()

	ctx, cancel := context.WithTimeout(r.Context(), options.Time+wrapUpTime)
	defer cancel()
	w.Header().Set("Content-Type", "application/x-ndjson")
	w.Header().Set("X-Accel-Buffering", "no")
	send := func(p progress) {
		if json.NewEncoder(patientWriter{w}).Encode(p) != nil || http.NewResponseController(w).Flush() != nil {
			cancel()
		}
	}
	options.Config.Reserve = admitted.reserve
	options.Progress = func(report *verify.Report) { send(progressOf(report, options.Time)) }
	report, err := verify.Run(ctx, options)
	if err != nil {
		return err
	}
	send(s.conclude(r.Context(), report, progressOf(report, options.Time)))
	return nil
}

// readVerification takes the fields of a run, so that a form can send all that it has.
// The search chooses the size and the links, so those that give them are not used.
func (s *server) readVerification(w http.ResponseWriter, r *http.Request) (verify.Options, error) {
	options := verify.Options{Time: verifyTime, Cores: max(1, runtime.GOMAXPROCS(0)/4)}
	o, err := s.readOrder(w, r, fields{"time": func(text string) (err error) {
		options.Time, err = time.ParseDuration(text)
		if err != nil || options.Time <= 0 || options.Time > verifyTime {
			return fmt.Errorf("use a time up to %v, with the unit", verifyTime)
		}
		return nil
	}})
	if err != nil {
		return options, err
	}
	if err := s.chooseScript(&o); err != nil {
		return options, err
	}
	if links, ok := adversary.Lookup(o.config.Adversary); ok {
		maps.DeleteFunc(o.config.Params, func(name string, _ any) bool {
			return slices.ContainsFunc(links.Params, func(p protocol.Param) bool { return p.Name == name })
		})
	}
	options.Config = o.config
	options.Config.MemoryLimit = min(mostToVerify, s.Limits.Memory)
	return options, options.Check()
}

func progressOf(report *verify.Report, limit time.Duration) progress {
	p := progress{Done: min(1, report.Seconds/limit.Seconds()), Networks: report.Networks()}
	for _, size := range report.Sizes {
		if size.Proved {
			p.Proved = append(p.Proved, size.Nodes)
		}
	}
	if x := report.Counterexample; x != nil {
		p.Broken = x.Nodes
	}
	return p
}

// conclude adds the verdict to the last progress, and keeps its counterexample.
func (s *server) conclude(ctx context.Context, report *verify.Report, p progress) progress {
	p.Outcome, p.Findings = report.Outcome, []string{report.Summary, report.Scope}
	if x := report.Counterexample; x != nil {
		p.Line, p.Findings[1] = x.Line, x.Cause
		if x.Recording != nil {
			f, err := s.receive(ctx, bytes.NewReader(x.Recording), headcount.NetworkOptions{Name: "broken.rec"})
			if err != nil {
				p.Findings = append(p.Findings, "the network cannot be shown: "+err.Error())
			} else {
				p.Counterexample = &counterexample{f, x.Round}
			}
		}
	}
	p.Findings = slices.DeleteFunc(append(p.Findings, report.Warnings...), func(text string) bool { return text == "" })
	return p
}
