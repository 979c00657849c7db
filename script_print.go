package headcount

import (
	"errors"

	"go.uber.org/zap"

	"github.com/headcount-adn/headcount/internal/script"
	"github.com/headcount-adn/headcount/protocol"
)

// A printLog takes what a script prints. Its level is the lowest that the command line
// shows unasked.
type printLog struct{ *zap.Logger }

// printing logs the lines of the top level. It returns what logs those of the nodes,
// between rounds and node by node, so that the same seed gives the same log.
func (log printLog) printing(program *script.Program, s protocol.Scenario) attachment {
	for _, text := range program.PrintedAtTop(s.Params) {
		log.Warn("print", zap.String("text", text))
	}
	collect := func(r *Round) error {
		for node := range s.Nodes {
			script.Printed(r.State(node), func(round int64, text string) {
				if round <= r.Rounds || !r.Last { // leave out a send for a round that never comes
					log.line(node, round, text)
				}
			})
		}
		return nil
	}
	return attachment{Observer: Observer{Start: collect, Round: collect}}
}

// failure logs the last lines of a node whose script has failed, if that ended the run.
func (log printLog) failure(err error) {
	if e, ok := errors.AsType[*ScriptError](err); ok {
		script.PrintedBefore(e, func(round int64, text string) { log.line(e.Node, round, text) })
	}
}

func (log printLog) line(node int, round int64, text string) {
	log.Warn("print", zap.Int("node", node), zap.Int64("round", round), zap.String("text", text))
}
