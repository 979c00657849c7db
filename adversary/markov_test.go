package adversary_test

import (
	"math"
	"testing"
)

// Here the graph is dense enough to need no bridges, and Δ is no limit.
func TestMarkovLinksAreBornAndDieAtTheirRates(t *testing.T) {
	const n, birth, death, rounds = 60, 0.1, 0.2, 200
	next := pickerWith(t, "markov", map[string]any{"birth": birth, "death": death}, n, n)
	// The index says whether a pair was linked a round ago.
	var pairs, linked [2]float64
	var before, now [n][n]int
	for round := range rounds {
		before, now = now, [n][n]int{}
		links := next().Links()
		for _, l := range links {
			now[min(l.U, l.V)][max(l.U, l.V)] = 1
		}
		if density := float64(len(links)) / (n * (n - 1) / 2); math.Abs(density-birth/(birth+death)) > 0.05 {
			t.Fatalf("round %d has the density %.3f, which is not the stationary one", round+1, density)
		}
		for v := 0; v < n && round > 0; v++ {
			for u := range v {
				pairs[before[u][v]]++
				linked[before[u][v]] += float64(now[u][v])
			}
		}
	}
	born, died := linked[0]/pairs[0], 1-linked[1]/pairs[1]
	if math.Abs(born-birth) > 0.003 || math.Abs(died-death) > 0.005 {
		t.Errorf("links are born at the rate %.4f, and die at %.4f", born, died)
	}
}

func TestMarkovKeepsToTheModelAtAnyRates(t *testing.T) {
	for _, birth := range []float64{0, 1e-12, 0.02, 1} {
		for _, death := range []float64{0, 0.5, 1} {
			for _, delta := range []int{2, 3, 40} {
				next := pickerWith(t, "markov", map[string]any{"birth": birth, "death": death}, 30, delta)
				for range 10 {
					if links := len(next().Links()); birth == 0 && links != 29 {
						t.Fatalf("with no births there are %d links, and not only the bridges", links)
					}
				}
			}
		}
	}
}
