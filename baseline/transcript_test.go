package baseline

import (
	"testing"

	"github.com/headcount-adn/headcount/internal/tests/transcripttest"
)

func TestTranscripts(t *testing.T) {
	transcripttest.Run(t, DegreeBound)
	transcripttest.Run(t, Conscious)
	transcripttest.Run(t, IDs)
	transcripttest.Run(t, Committee)
	transcripttest.Run(t, Methodical)
	transcripttest.Run(t, Gossip)
}
