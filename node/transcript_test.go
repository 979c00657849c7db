package node_test

import (
	"testing"

	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/transcript"
)

// These transcripts are about the rules of the nodes that do not lead. Those of
// package leader are about the leader's decisions.
func TestTranscripts(t *testing.T) {
	transcript.Run(t, builtin.Incremental)
	transcript.Run(t, builtin.HistoryOptimal)
	transcript.Run(t, builtin.HistoryEarly)
}
