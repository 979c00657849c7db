package leader_test

import (
	"testing"

	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/transcript"
)

// These transcripts are about the leader's decisions. Those of package node are
// about the rules of the other nodes.
func TestTranscripts(t *testing.T) {
	transcript.Run(t, builtin.Incremental)
	transcript.Run(t, builtin.Adaptive)
	transcript.Run(t, builtin.History)
	transcript.Run(t, builtin.HistoryEarly)
}
