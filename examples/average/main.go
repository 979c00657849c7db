// Average has nameless sensors count themselves, and then agree on the mean of
// their readings. The count is what tells them when they may stop.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/headcount-adn/headcount"
)

const (
	delta     = 4    // the bound on degrees, which every node knows
	precision = 1e-6 // the part of the first disagreement that may remain
)

type reading float64

func (r reading) Digest() uint64 { return math.Float64bits(float64(r)) }
func (r reading) Weight() uint64 { return 0 }

type sensor struct {
	value      reading
	count      int
	roundsLeft int
}

// Begin works out how long to go on. Whatever the links are, a round removes at
// least 2/Δn² of the disagreement.
func (s *sensor) Begin(count int) {
	s.count = count
	s.roundsLeft = int(math.Ceil(delta * float64(count*count) / 2 * math.Log(1/precision)))
}

func (s *sensor) Broadcast() reading { return s.value }

// Step moves towards each neighbour as far as that moves back, so the sum stays.
func (s *sensor) Step(inbox []reading) (halted bool) {
	sent := s.value
	for _, r := range inbox {
		s.value += (r - sent) / (2 * delta)
	}
	s.roundsLeft--
	return s.roundsLeft == 0
}

func main() {
	var sensors []*sensor
	for _, value := range []reading{18, 21, 19.5, 25, 17, 22.5, 20, 23} {
		sensors = append(sensors, &sensor{value: value})
	}
	cfg := headcount.Config{Adversary: "mobile", Delta: delta, Seed: 1, CrashRate: 0.001}
	result, err := headcount.RunThen(context.Background(), cfg, sensors)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s after %d rounds and %d restarts\n", result.Outcome, result.Rounds, result.Restarts)
	for _, s := range sensors[:3] {
		fmt.Printf("we are %d, and our mean is %.3f\n", s.count, s.value)
	}
}
