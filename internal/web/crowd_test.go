package web

import (
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/headcount-adn/headcount"
)

type timedFrame struct {
	Timeline []timedRound
	Latency  latencyChart
}

func (v visit) timed(query string) timedFrame {
	v.t.Helper()
	return decode[timedFrame](v.t, v.expect(http.StatusOK, "", "GET "+v.path+"?timeline=1"+query, "").body)
}

func TestTheCrowdHasEveryActorAndLanesForThoseThatCrashed(t *testing.T) {
	const nodes = 500
	v := newSite(t).start(`{"nodes": 500, "protocol": "adaptive", "crash_rate": 0.006, "round": 6}`)
	restarts := v.watch(paused).Concurrency.Restarts
	f := v.timed("&node=333")
	var crashes int64
	for _, round := range f.Timeline {
		arrived := 0
		for _, arrivals := range round.Crowd.Arrivals {
			arrived += arrivals
		}
		if arrived != nodes || round.Chosen.Node != 333 || len(round.Crashed) != min(int(round.Crashes), crashedShown) {
			t.Errorf("%d arrive in the round %+v", arrived, round)
		}
		crashes += round.Crashes
	}
	if crashes != restarts || crashes == 0 || f.Latency.Rounds != 6 {
		t.Errorf("the rounds have %d of %d crashes, and the latencies are %+v", crashes, restarts, f.Latency)
	}
	download := v.expect(http.StatusOK, `"crashes_left_out":0`, "GET "+v.path+"/timeline", "")
	if got := strings.Count(download.body, `"name":"crash"`); int64(got) != restarts {
		t.Errorf("the download has %d of %d crashes", got, restarts)
	}
}

func TestACrowdCountsWhatEachActorDoes(t *testing.T) {
	const step = 1000
	turns := []turn{
		{lengths: [4]float32{2 * step, 0, 3 * step, 0}},
		{lengths: [4]float32{0, 4 * step, 1 * step, 0}, crashed: true},
		{lengths: [4]float32{40 * step, 0, 7 * step, 0}, held: true, node: 2},
	}
	c := crowdOf(turns, step, crowdSteps*step, false)
	for activity, want := range map[string][]int{
		"released": {0, 1, 1, 0, 0, 0, 0}, "restarting": {0, 1, 1, 1, 1, 0, 0},
		"stepping": {0, 0, 0, 1, 1, 2, 0}, "held": {0, 1, 1, 1, 1, 1, 1},
	} {
		if got := c.Busy[activity][:len(want)]; !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v", activity, got, want)
		}
	}
	if c.Arrivals[6] != 2 || c.Arrivals[crowdSteps-1] != 1 || len(c.Busy) != 4 || slowest(turns)[0].node != 2 {
		t.Errorf("the crowd is %+v", c)
	}
}

func TestNobodyPaysForACrowdThatNobodyWatches(t *testing.T) {
	s := newSite(t)
	v := s.start(`{"nodes": 100, "protocol": "adaptive", "max_rounds": 50}`)
	v.watch(ended)
	for _, round := range v.timed("").Timeline {
		if round.Crowd != nil || round.Slowest != nil {
			t.Errorf("every node was timed in round %d", round.Round)
		}
	}
	v.expect(http.StatusConflict, "no round has been timed", "GET "+v.path+"/timeline", "")

	v = s.start(`{"nodes": 100, "protocol": "adaptive", "max_rounds": 50, "paused": true}`)
	viewer := v.open("GET "+v.path+"/events?timeline=1", "")
	defer viewer.Body.Close() //nolint:errcheck // it is not read
	v.matches(headcount.Config{Nodes: 100, Protocol: headcount.Adaptive, MaxRounds: 50, Seed: 1})
	if last := v.timed("").Timeline[timelineRounds-1]; last.Crowd == nil {
		t.Error("a viewer of the timeline gets no crowd")
	}
}

func TestASpikeStaysInView(t *testing.T) {
	const spike, rounds = 777, 100_001
	var l latencies
	for round := int64(1); round <= rounds; round++ {
		took := time.Microsecond
		if round == spike {
			took = time.Second
		}
		l.add(round, took)
	}
	c := l.chart()
	at, last := (spike-1)/c.RoundsEach, len(c.Mean)-1
	if c.LongestRound != spike || c.Longest[at] != time.Second || c.Longest[at+1] != time.Microsecond ||
		c.Mean[last] != time.Microsecond {
		t.Errorf("the chart is %+v", c)
	}
	if int64(last) != (rounds-1)/c.RoundsEach || last >= latencyColumns {
		t.Errorf("%d columns of %d rounds each", last+1, c.RoundsEach)
	}
}
