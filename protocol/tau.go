package protocol

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/headcount-adn/headcount/internal/portable"
)

// Tau gives τ(k), the length of the collection phase, which the paper leaves
// open. The zero value is the spectral bound. Use [ParseTau] for the others.
type Tau struct {
	kind             tauKind
	factor, exponent float64
	// longer lists the estimates that get one more round, as in "9,25".
	longer string
}

type tauKind uint8

const (
	spectralTau tauKind = iota
	paperTau
	powerTau
)

const (
	maxTauFactor   = 1e18
	maxTauExponent = 64
)

var powerSyntax = regexp.MustCompile(`^(?:([0-9.e+-]+) *\*? *)?(k(?:\^([0-9.e+-]+))?)?(?: \+1 at ([0-9]+(?:,[0-9]+)*))?$`)

// ParseTau reads one of
//
//	spectral  long enough against every adversary, and polynomial in k
//	paper     k⌈(2Δ)^k ln k⌉, from Corollary 1
//	A*k^B     ⌈A k^B⌉, where "A*", "^B" or "*k^B" may be left out
//
// The last may be followed by " +1 at 9,25", which adds a round at those k.
func ParseTau(text string) (Tau, error) {
	text = strings.ToLower(strings.TrimSpace(text))
	switch text {
	case "spectral":
		return Tau{}, nil
	case "paper":
		return Tau{kind: paperTau}, nil
	}
	errSyntax := errors.New("use spectral, paper or A*k^B, such as 2*k^3")
	parts := powerSyntax.FindStringSubmatch(text)
	if parts == nil || parts[1]+parts[2] == "" || strings.HasSuffix(text, "*") {
		return Tau{}, errSyntax
	}
	tau := Tau{kind: powerTau, factor: 1, longer: parts[4]}
	var factorErr, exponentErr error
	if parts[1] != "" {
		tau.factor, factorErr = strconv.ParseFloat(parts[1], 64)
	}
	if parts[3] != "" {
		tau.exponent, exponentErr = strconv.ParseFloat(parts[3], 64)
	} else if parts[2] != "" {
		tau.exponent = 1
	}
	if factorErr != nil || exponentErr != nil {
		return Tau{}, errSyntax
	}
	if tau.factor <= 0 || tau.factor > maxTauFactor || tau.exponent < 0 || tau.exponent > maxTauExponent {
		return Tau{}, fmt.Errorf("in A*k^B, use an A above 0 and up to %g, and a B from 0 to %d",
			maxTauFactor, maxTauExponent)
	}
	return tau, nil
}

// String returns the text that [ParseTau] reads back as t.
func (t Tau) String() string {
	switch t.kind {
	case spectralTau:
		return "spectral"
	case paperTau:
		return "paper"
	}
	return strings.TrimSuffix(fmt.Sprintf("%g*k^%g +1 at %s", t.factor, t.exponent, t.longer), " +1 at ")
}

// MarshalText returns the text of [Tau.String].
func (t Tau) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText is [ParseTau].
func (t *Tau) UnmarshalText(text []byte) (err error) {
	*t, err = ParseTau(string(text))
	return err
}

// Proved reports whether t is known to be long enough against every adversary.
func (t Tau) Proved() bool { return t.kind != powerTau }

// rounds returns τ(k), which is +Inf where it passes the range of floats. It is
// the same on every CPU.
func (t Tau) rounds(k, delta int, c float64) float64 {
	if k < 2 && t.kind == spectralTau {
		return 0 // a leader alone has nothing to collect
	}
	size := float64(k)
	switch t.kind {
	case spectralTau:
		shrinkage := portable.Log(2*(size-1)) + float64(c*portable.Log(size))
		return math.Ceil(shrinkage / -portable.Log1p(-SlowestDrain(k, delta)))
	case paperTau:
		return size * math.Ceil(portable.Pow(2*float64(delta), size)*portable.Log(size))
	}
	tau := float64(t.factor * portable.Pow(size, t.exponent))
	// A root is not exact, so 2·9^2.5 could come out just above 486.
	if whole := math.Round(tau); t.exponent != math.Trunc(t.exponent) && math.Abs(tau-whole) < 1e-13*tau {
		tau = whole
	}
	if t.longer != "" && slices.Contains(strings.Split(t.longer, ","), strconv.Itoa(k)) {
		return math.Ceil(tau) + 1
	}
	return math.Ceil(tau)
}

// Log returns ln τ(k), which stays finite where τ(k) itself overflows.
func (t Tau) Log(k, delta int, c float64) float64 {
	size := float64(k)
	if tau := t.rounds(k, delta, c); !math.IsInf(tau, 1) {
		return math.Log(tau)
	}
	if t.kind == paperTau {
		return math.Log(size*math.Log(size)) + size*math.Log(2*float64(delta))
	}
	return math.Log(t.factor) + t.exponent*math.Log(size)
}

// SlowestDrain returns λ/2Δ: the least fraction by which one round of
// collection shrinks the 2-norm of the energy left in any connected network of
// n nodes. λ belongs to the worst of them, a path with the leader at one end.
func SlowestDrain(n, delta int) float64 {
	sine := portable.Sin(math.Pi / float64(2*(2*n-1)))
	return 4 * sine * sine / float64(2*delta)
}
