package web

import "time"

// latencyColumns is how many groups of rounds a run's latencies are kept in.
const latencyColumns = 128

// latencies keeps how long the rounds of a whole run took. When its columns are
// full it joins them in pairs and keeps the longer maximum, so no spike is lost.
type latencies struct {
	columns [latencyColumns]struct{ sum, longest time.Duration }
	// A column has 1<<shift rounds.
	shift         int
	rounds, worst int64
	worstTook     time.Duration
}

// add must be given the rounds in order, from 1 on.
func (l *latencies) add(round int64, took time.Duration) {
	if (round-1)>>l.shift == latencyColumns {
		for i := range latencyColumns / 2 {
			a, b := l.columns[2*i], l.columns[2*i+1]
			l.columns[i].sum, l.columns[i].longest = a.sum+b.sum, max(a.longest, b.longest)
		}
		clear(l.columns[latencyColumns/2:])
		l.shift++
	}
	column := &l.columns[(round-1)>>l.shift]
	column.sum, column.longest = column.sum+took, max(column.longest, took)
	l.rounds = round
	if took > l.worstTook {
		l.worst, l.worstTook = round, took
	}
}

// A latencyChart has the mean and the longest round of each RoundsEach, from the
// first round to Rounds. LongestRound took longest of all.
type latencyChart struct {
	Rounds       int64           `json:"rounds"`
	RoundsEach   int64           `json:"rounds_each"`
	Mean         []time.Duration `json:"mean_ns"`
	Longest      []time.Duration `json:"longest_ns"`
	LongestRound int64           `json:"longest_round"`
}

// chart returns nil before the first round.
func (l *latencies) chart() *latencyChart {
	if l.rounds == 0 {
		return nil
	}
	c := &latencyChart{Rounds: l.rounds, RoundsEach: 1 << l.shift, LongestRound: l.worst}
	for i, column := range l.columns[:(l.rounds-1)>>l.shift+1] {
		rounds := min(c.RoundsEach, l.rounds-int64(i)*c.RoundsEach)
		c.Mean, c.Longest = append(c.Mean, column.sum/time.Duration(rounds)), append(c.Longest, column.longest)
	}
	return c
}
