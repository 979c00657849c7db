package protocol_test

import (
	"math"
	"testing"

	"github.com/headcount-adn/headcount/protocol"
)

// Lemma 4 needs a threshold below 1/k. For c next to 1 and k from about 9,000, the
// power is less than one step of energy below it, so its last bit would decide.
func TestThresholdIsAStepBelowOneKth(t *testing.T) {
	s := protocol.Incremental{C: math.Nextafter(1, 2)}
	for k := 2; k <= 20_000; k++ {
		if threshold := s.Threshold(k); protocol.Energy(k)*(threshold+1) > protocol.Unit {
			t.Fatalf("the threshold for %d is %d, which is less than a step below 1/k", k, threshold)
		}
	}
}

func TestNoPhaseLosesARoundToUnderflow(t *testing.T) {
	const k = 1 << 20
	if got := (protocol.Incremental{C: 64}).Rounds(k, protocol.Verification); got != k+2 {
		t.Errorf("verification takes %d rounds, want %d", got, k+2)
	}
}
