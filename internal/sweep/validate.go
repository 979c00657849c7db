package sweep

import (
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/catalog/registry"
	"github.com/headcount-adn/headcount/protocol"
)

var (
	digestSyntax        = regexp.MustCompile(`^[0-9a-f]{16}$`)
	networkDigestSyntax = regexp.MustCompile(`^` + digestPrefix + `[0-9a-f]{16}$`)
)

// validate refuses a row that no run could have given. It asks no registry,
// since another program may have added rows of protocols and adversaries that
// this one lacks.
func (r *row) validate() error {
	_, tauErr := protocol.ParseTau(r.Tau)
	// Since format 1, a row of this protocol has τ, c and the collection.
	collects := r.Protocol == headcount.Incremental
	toldTau := r.Tau != "" || r.C != 0 || collects
	switch {
	case !registry.IsName(r.Protocol):
		return fmt.Errorf("has %.40q for protocol", r.Protocol)
	case !registry.IsName(r.Adversary):
		return fmt.Errorf("has %.40q for adversary", r.Adversary)
	case (r.Adversary == onFile || r.NetworkDigest != "") && (r.Adversary != onFile || !networkDigestSyntax.MatchString(r.NetworkDigest)):
		return fmt.Errorf("has %.40q for network_digest", r.NetworkDigest)
	case r.Nodes < 1 || r.Delta < 1 || toldTau && (tauErr != nil || r.C <= 1):
		return errors.New("has settings that no run can have")
	case r.outcome == Skipped || r.outcome == headcount.Failed:
		return nil
	case !r.outcome.Succeeded() && !slices.Contains(failures, r.outcome):
		return fmt.Errorf("has %.40q for outcome", r.outcome)
	case !digestSyntax.MatchString(r.digest):
		return fmt.Errorf("has %.40q for digest", r.digest)
	case r.rounds < 1 || r.needed > r.spent || r.spent > r.rounds,
		r.outcome == headcount.Counted && (r.count != r.Nodes || collects && r.Nodes > 1 && r.needed == 0),
		r.outcome == headcount.Bounded && r.bound < r.Nodes:
		return errors.New("has figures that do not go together")
	}
	return nil
}
