package telemetry

import (
	"testing"
	"time"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/internal/tests/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

// at returns a moment so many microseconds into a made-up run.
func at(microseconds int) time.Time {
	return time.Unix(1e9, 0).Add(time.Duration(microseconds) * time.Microsecond)
}

// usualRound takes 100µs: 28 of the adversary, 32 of delivery and 40 of waiting.
func usualRound(start int) actors.Timing {
	return actors.Timing{
		Start: at(start), Released: at(start + 10), Posted: at(start + 12), Prepared: at(start + 30), End: at(start + 100),
		FirstArrival: at(start + 15), Delivered: at(start + 60), LastArrival: at(start + 95),
	}
}
