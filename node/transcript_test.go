package node_test

import (
	"testing"

	"github.com/headcount-adn/headcount/internal/catalog/builtin"
	"github.com/headcount-adn/headcount/internal/tests/transcripttest"
)

// These transcripts are about the rules of the nodes that do not lead. Those of
// package leader are about the leader's decisions.
func TestTranscripts(t *testing.T) {
	transcripttest.Run(t, builtin.Incremental)
	transcripttest.Run(t, builtin.HistoryOptimal)
	transcripttest.Run(t, builtin.HistoryEarly)
	transcripttest.Run(t, builtin.HistoryFloor)
}
