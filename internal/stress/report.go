package stress

import (
	"fmt"
	"runtime"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/telemetry"
)

// Completed is the outcome of a ladder whose rungs all ran their rounds, or
// counted sooner. Any other has the outcome of the rung that ended it.
const Completed headcount.Outcome = "completed"

// A Report is a ladder as far as it was climbed.
type Report struct {
	Format  int               `json:"format"`
	Outcome headcount.Outcome `json:"outcome"`
	// Explanation says why a ladder that was not interrupted is not Completed.
	Explanation string  `json:"explanation,omitempty"`
	Machine     Machine `json:"machine"`
	Rungs       []Rung  `json:"rungs"`
	// Files are the plots that were written.
	Files []string `json:"files,omitempty"`
}

// A Machine is what the figures were measured on.
type Machine struct {
	Go         string `json:"go"`
	OS         string `json:"os"`
	Arch       string `json:"arch"`
	Cores      int    `json:"cores"`
	GOMAXPROCS int    `json:"gomaxprocs"`
}

// A Rung is one measured run. The fields that a [headcount.Result] has too mean
// the same. With workers, what concerns a process concerns the coordinator.
type Rung struct {
	headcount.Settings
	Outcome             headcount.Outcome        `json:"outcome"`
	Explanation         string                   `json:"explanation,omitempty"`
	Count               *int                     `json:"count"`
	Rounds              int64                    `json:"rounds"`
	Messages            int64                    `json:"messages"`
	Digest              string                   `json:"digest"`
	Restarts            int64                    `json:"restarts"`
	Recoveries          int64                    `json:"recoveries"`
	Cluster             *headcount.ClusterReport `json:"cluster,omitempty"`
	StartSeconds        float64                  `json:"start_seconds"` // until the first round
	Seconds             float64                  `json:"seconds"`
	NodeRoundsPerSecond float64                  `json:"node_rounds_per_second"`
	MessagesPerSecond   float64                  `json:"messages_per_second"`

	telemetry.Timings
	// Goroutines is the most that the process had after any round.
	Goroutines int `json:"goroutines"`
	// RuntimeActivity is that of the rounds, without start-up and shutdown.
	telemetry.RuntimeActivity
	// Memory is nil where the operating system does not tell.
	Memory *Memory `json:"memory"`
}

// Memory is the resident memory of a rung's process.
type Memory struct {
	// Baseline is from just before the run. Peak includes start-up and shutdown.
	Baseline uint64 `json:"baseline_bytes"`
	Peak     uint64 `json:"peak_bytes"`
	// PerNode is their difference over n, and nil if the nodes are on workers.
	PerNode *float64 `json:"bytes_per_node"`
}

func newReport() Report {
	return Report{Format: headcount.Format, Outcome: Completed, Rungs: []Rung{}, Machine: Machine{
		Go: runtime.Version(), OS: runtime.GOOS, Arch: runtime.GOARCH, Cores: runtime.NumCPU(),
		GOMAXPROCS: runtime.GOMAXPROCS(0),
	}}
}

// add takes in a rung, and ends the ladder if the rung did not end well. One
// that never finished a round has no figures, and is not listed.
func (r *Report) add(rung Rung) {
	switch {
	case rung.Outcome.Succeeded() || rung.Outcome == headcount.RoundLimit:
		for _, other := range r.Rungs {
			if other.Nodes == rung.Nodes && other.Protocol == rung.Protocol && other.Digest != rung.Digest {
				r.Outcome = headcount.Failed
				r.Explanation = fmt.Sprintf("%s: the digest is %s, but was %s with %s; "+
					"the same seed must give the same run, so this is a bug",
					Name(rung.Settings), rung.Digest, other.Digest, other.Scheduler)
			}
		}
	case rung.Outcome == headcount.Interrupted:
		r.Outcome = rung.Outcome
	default:
		r.Outcome, r.Explanation = rung.Outcome, Name(rung.Settings)+": "+rung.Explanation
	}
	if rung.Rounds > 0 {
		r.Rungs = append(r.Rungs, rung)
	}
}

// Fail makes err, unless it is nil, the end of a ladder that was completed.
func (r *Report) Fail(err error) {
	if err != nil && r.Outcome == Completed {
		r.Outcome, r.Explanation = headcount.Failed, err.Error()
	}
}

// Name tells a rung from the others of its ladder.
func Name(s headcount.Settings) string {
	return fmt.Sprintf("n = %s, %s", humanize.Comma(int64(s.Nodes)), s.Scheduler)
}
