package sweep

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var rangeSyntax = regexp.MustCompile(`^(\d+)(?:\.\.(\d+)(?:([:x])(\d+))?)?$`)

// ParseNumbers reads a list such as "2,4..8,10..50:10,64..1024x2", whose ranges
// go up by one, by a step and by a factor. Each number must be least to most.
func ParseNumbers(list string, least, most int) (numbers []int, err error) {
	for word := range strings.SplitSeq(list, ",") {
		word = strings.TrimSpace(word)
		first, last, next, err := parseRange(word)
		if err == nil && (first < least || last > most) {
			err = fmt.Errorf("is out of range; use %d to %d", least, most)
		}
		if err != nil {
			return nil, fmt.Errorf("has %q, which %w", word, err)
		}
		for n := first; n <= last; n = next(n) {
			if len(numbers) == maxCells {
				return nil, fmt.Errorf("has more than the limit of %d values; use a step such as 10..1000:10, or a factor such as 4..4096x2", maxCells)
			}
			numbers = append(numbers, n)
		}
	}
	return numbers, nil
}

func parseRange(word string) (first, last int, next func(int) int, err error) {
	parts := rangeSyntax.FindStringSubmatch(word)
	// A leading zero is what remains of a comma between thousands.
	if parts == nil || word[0] == '0' && len(parts[1]) > 1 {
		return 0, 0, nil, errors.New("is no number or range; use a list such as 4,8,16 or 4..32 or 10..100:10 or 4..1024x2")
	}
	number := func(text string, absent int) int {
		if text == "" {
			return absent
		}
		// The syntax leaves only overflow, which gives a number past every limit.
		n, _ := strconv.ParseInt(text, 10, 32)
		return int(n)
	}
	first, step := number(parts[1], 0), number(parts[4], 1)
	last, next = number(parts[2], first), func(n int) int { return n + step }
	if parts[3] == "x" {
		next = func(n int) int { return n * step }
	}
	switch {
	case last < first:
		err = fmt.Errorf("runs backwards; use %d..%d", last, first)
	case next(first) <= first:
		err = errors.New("never advances; use a step of 1 or more, or a factor of 2 or more from a start above 0")
	}
	return first, last, next, err
}
