package sweep

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/catalog/registry"
	"github.com/headcount-adn/headcount/internal/script"
	"github.com/headcount-adn/headcount/protocol"
)

// These prefixes keep a spreadsheet from taking a digest for a number.
const (
	networkPrefix = "net-"
	scriptPrefix  = "src-"
	valuesPrefix  = "val-"
)

// isDigest reports whether text is the prefix and 16 hex digits.
func isDigest(text, prefix string) bool {
	digits, ok := strings.CutPrefix(text, prefix)
	return ok && len(digits) == 16 && strings.Trim(digits, "0123456789abcdef") == ""
}

// isDigestIf reports whether text is a digest where one is needed, and else empty.
func isDigestIf(needed bool, text, prefix string) bool {
	if needed {
		return isDigest(text, prefix)
	}
	return text == ""
}

// validate refuses a row that no run could have given. It asks no registry,
// since another program may have added rows of protocols and adversaries that
// this one lacks.
func (r *row) validate() error {
	_, tauErr := protocol.ParseTau(r.Tau)
	// Since format 1, a row of this protocol has τ, c and the collection.
	collects := r.Protocol == headcount.Incremental
	isScript := script.IsFile(r.Protocol)
	toldTau := r.Tau != "" || r.C != 0 || collects
	switch {
	case !registry.IsName(r.Protocol) && !isScript:
		return fmt.Errorf("has %.40q for protocol", r.Protocol)
	case !registry.IsName(r.Adversary):
		return fmt.Errorf("has %.40q for adversary", r.Adversary)
	case !isDigestIf(r.Adversary == onFile, r.NetworkDigest, networkPrefix):
		return fmt.Errorf("has %.40q for network_digest", r.NetworkDigest)
	case !isDigestIf(isScript, r.ScriptDigest, scriptPrefix):
		return fmt.Errorf("has %.40q for script_digest", r.ScriptDigest)
	case r.ValuesDigest != "" && !isDigest(r.ValuesDigest, valuesPrefix):
		return fmt.Errorf("has %.40q for values_digest", r.ValuesDigest)
	case r.Nodes < 1 || r.ConnectedEvery < 1 || r.Delta < 1 && r.outcome != Skipped,
		toldTau && (tauErr != nil || r.C <= 1):
		return errors.New("has settings that no run can have")
	case r.outcome == Skipped || r.outcome == headcount.Failed:
		return nil
	case !r.outcome.Succeeded() && !slices.Contains(failures, r.outcome):
		return fmt.Errorf("has %.40q for outcome", r.outcome)
	case !isDigest(r.digest, ""):
		return fmt.Errorf("has %.40q for digest", r.digest)
	case r.rounds < 1 || r.needed > r.spent || r.spent > r.rounds,
		// With inputs and no leader, the nodes find shares and no count.
		r.outcome == headcount.Counted &&
			(r.count != r.Nodes && r.Leaders > 0 || collects && r.Nodes > 1 && r.needed == 0),
		r.outcome == headcount.Bounded && r.bound < r.Nodes:
		return errors.New("has figures that do not go together")
	}
	return nil
}
