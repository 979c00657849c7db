package cluster

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/headcount-adn/headcount/internal/cluster/wire"
	"github.com/headcount-adn/headcount/internal/script"
)

// encodeScriptError returns nil unless err is a mistake in a script.
func encodeScriptError(err error) []byte {
	mistake, ok := errors.AsType[*script.Error](err)
	if !ok {
		return nil
	}
	data, _ := json.Marshal(mistake) // it has only strings and whole numbers
	return data
}

// decodeFault returns the fault of a reply. A mistake in a script is the same error as
// in one process, so that the dashboard can point at its line.
func decodeFault(reply *wire.Reply) error {
	mistake := new(script.Error)
	if json.Unmarshal(reply.ScriptError, mistake) == nil {
		return mistake
	}
	return fmt.Errorf("%.500s", reply.Fault)
}
