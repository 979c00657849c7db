package leader_test

import (
	"testing"

	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/tests/transcripttest"
)

// These transcripts are about the leader's decisions. Those of package node are
// about the rules of the other nodes.
func TestTranscripts(t *testing.T) {
	transcripttest.Run(t, builtin.Incremental)
	transcripttest.Run(t, builtin.Adaptive)
	transcripttest.Run(t, builtin.History)
	transcripttest.Run(t, builtin.HistoryEarly)
}
