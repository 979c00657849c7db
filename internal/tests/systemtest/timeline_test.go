package systemtest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"testing"

	"github.com/headcount-adn/headcount"
)

func TestTheTimelineHasEveryCrashAndEachRoundsLastNode(t *testing.T) {
	for _, scheduler := range headcount.Schedulers() {
		var written bytes.Buffer
		last := map[int64]int{}
		result := mustRun(t, headcount.Config{
			Nodes: 600, Protocol: headcount.Adaptive, Scheduler: scheduler, MaxRounds: 20, CrashRate: 0.01,
			Watch: headcount.Watch{Timeline: &written},
			Observers: []headcount.Observer{{Slowest: 2, Round: func(r *headcount.Round) error {
				if r.Slowest[0].Arrived.After(r.Slowest[1].Arrived) { // else either of them is the last
					last[r.Rounds] = r.Slowest[0].Node
				}
				return nil
			}}},
		}, headcount.RoundLimit)

		var file struct {
			TraceEvents []struct {
				Cat, Name string
				Args      struct{ Round int64 }
			}
			LeftOut int `json:"crashes_left_out"`
		}
		if err := json.Unmarshal(written.Bytes(), &file); err != nil {
			t.Fatal(err)
		}
		var crashes, lasts int64
		for _, e := range file.TraceEvents {
			if e.Name == "crash" {
				crashes++
			}
			if e.Cat != "last" {
				continue
			}
			lasts++
			if want, known := last[e.Args.Round]; known && want > 0 && e.Name != fmt.Sprint("node ", want) {
				t.Errorf("%s: round %d ends with %s, want node %d", scheduler, e.Args.Round, e.Name, want)
			}
		}
		if crashes != result.Restarts || crashes == 0 || file.LeftOut != 0 || lasts != result.Rounds {
			t.Errorf("%s: %d of %d crashes, %d left out, and %d last nodes", scheduler, crashes, result.Restarts, file.LeftOut, lasts)
		}
	}
}
