package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// ParseNumbers reads a list such as "2,4..8,10..50:10,64..1024x2", whose ranges
// go up by one, by a step and by a factor. Each number must be least to most.
func ParseNumbers(list string, least, most int) ([]int, error) {
	return parseWhole(list, least, most, maxCells)
}

// ParseSeeds is [ParseNumbers] for seeds.
func ParseSeeds(list string) ([]uint64, error) {
	// A seed that stands alone may have leading zeros, as it may in a single run.
	if seed, err := strconv.ParseUint(list, 10, 64); err == nil {
		return []uint64{seed}, nil
	}
	return parseWhole[uint64](list, 0, math.MaxUint64, maxRuns)
}

func parseWhole[N int | uint64](list string, least, most N, limit int) (numbers []N, err error) {
	low, high := new(big.Rat).SetUint64(uint64(least)), new(big.Rat).SetUint64(uint64(most))
	for word := range strings.SplitSeq(list, ",") {
		word = strings.TrimSpace(word)
		r, err := parseRange(word)
		switch {
		case err != nil:
		case !r.first.IsInt() || !r.step.IsInt():
			err = errors.New("has a fraction; use whole numbers")
		case r.first.Cmp(low) < 0 || r.last.Cmp(high) > 0:
			err = fmt.Errorf("is out of range; use %d to %d", least, most)
		}
		if err != nil {
			return nil, fmt.Errorf("has %.60q, which %w", word, err)
		}
		for n := range r.values() {
			if len(numbers) == limit {
				return nil, tooMany(limit)
			}
			numbers = append(numbers, N(n.Num().Uint64()))
		}
	}
	return numbers, nil
}

// expand returns the words of a list, with every range of numbers written out.
func expand(list string) (words []string, err error) {
	for word := range strings.SplitSeq(list, ",") {
		word = strings.TrimSpace(word)
		if !strings.Contains(word, "..") {
			words = append(words, word)
			continue
		}
		r, err := parseRange(word)
		if err != nil {
			return nil, fmt.Errorf("has %.60q, which %w", word, err)
		}
		for n := range r.values() {
			if len(words) >= maxCells {
				return nil, tooMany(maxCells)
			}
			decimals, _ := n.FloatPrec()
			words = append(words, n.FloatString(decimals))
		}
	}
	return words, nil
}

func tooMany(limit int) error {
	return fmt.Errorf("has more than the limit of %d values; "+
		"use a step such as 10..1000:10, or a factor such as 4..4096x2", limit)
}

// A numberRange is exact, so that 0.1..0.3:0.1 ends at 0.3.
type numberRange struct {
	first, last, step *big.Rat
	// geometric says that the step is a factor.
	geometric bool
}

const (
	fraction = `(?:\.\d{1,40})?`
	decimal  = `\d{1,40}` + fraction
	// A leading zero is what remains of a comma between thousands.
	unpadded = `(?:0|[1-9]\d{0,39})` + fraction
)

var rangeSyntax = regexp.MustCompile(
	`^(-?` + unpadded + `)(?:\.\.(-?` + decimal + `)(?::(` + decimal + `)|x(\d{1,40}))?)?$`)

func parseRange(word string) (r numberRange, err error) {
	parts := rangeSyntax.FindStringSubmatch(word)
	if parts == nil {
		return r, errors.New("is no number or range in base ten; " +
			"use a list such as 4,8,16 or 4..32 or 10..100:10 or 4..1024x2")
	}
	first, last, step, factor := parts[1], cmp.Or(parts[2], parts[1]), parts[3], parts[4]
	number := func(text string) *big.Rat {
		n, _ := new(big.Rat).SetString(text) // the syntax is checked
		return n
	}
	r = numberRange{number(first), number(last), number(cmp.Or(step, factor, "1")), factor != ""}
	switch {
	case r.last.Cmp(r.first) < 0:
		err = fmt.Errorf("runs backwards; use %s..%s", last, first)
	case r.after(r.first).Cmp(r.first) <= 0 || r.geometric && r.first.Sign() < 0:
		err = errors.New("never advances; use a step above 0, or a factor of 2 or more from a start above 0")
	}
	return r, err
}

func (r numberRange) after(n *big.Rat) *big.Rat {
	if r.geometric {
		return new(big.Rat).Mul(n, r.step)
	}
	return new(big.Rat).Add(n, r.step)
}

func (r numberRange) values() iter.Seq[*big.Rat] {
	return func(yield func(*big.Rat) bool) {
		for n := r.first; n.Cmp(r.last) <= 0; n = r.after(n) {
			if !yield(n) {
				return
			}
		}
	}
}
