package sweep

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount"
)

// failures are the outcomes of a run that went wrong, the worst first.
var failures = []headcount.Outcome{headcount.Failed, headcount.Wrong, headcount.Missed, headcount.RoundLimit}

// Failures counts runs that went wrong, by their outcome.
type Failures map[headcount.Outcome]int

// Runs returns how many went wrong in all.
func (f Failures) Runs() (runs int) {
	for _, count := range f {
		runs += count
	}
	return runs
}

func (f Failures) plus(more Failures) Failures {
	for outcome, runs := range more {
		if f == nil {
			f = Failures{}
		}
		f[outcome] += runs
	}
	return f
}

// DescribeFailures says how many runs went wrong, as in "46 of 54 missed", or
// returns "".
func DescribeFailures(points []Point) string {
	var all Failures
	succeeded := 0
	for _, p := range points {
		all, succeeded = all.plus(p.Failures), succeeded+p.Succeeded
	}
	verb := "went wrong"
	switch runs := all.Runs(); runs {
	case 0:
		return ""
	case all[headcount.Failed]:
		verb = "failed"
	case all[headcount.Wrong]:
		verb = "wrong"
	case all[headcount.Missed]:
		verb = "missed"
	case all[headcount.RoundLimit]:
		verb = "hit the round limit"
	}
	return fmt.Sprintf("%s of %s %s",
		humanize.Comma(int64(all.Runs())), humanize.Comma(int64(all.Runs()+succeeded)), verb)
}

// FailedSizes says where runs went wrong, as in "n = 4, 7 to 9". A range has a
// failure at every size of the grid within it.
func (s Series) FailedSizes() string {
	const mostRanges = 4
	failed := func(i int) bool { return 0 <= i && i < len(s.Points) && s.Points[i].Failures.Runs() > 0 }
	var ranges []string
	for i, p := range s.Points {
		switch {
		case failed(i) && !failed(i-1):
			ranges = append(ranges, fmt.Sprint(p.Nodes))
		case failed(i) && !failed(i+1):
			ranges[len(ranges)-1] += fmt.Sprint(" to ", p.Nodes)
		}
	}
	if len(ranges) > mostRanges {
		ranges = append(ranges[:mostRanges-1], "…", ranges[len(ranges)-1])
	}
	return "n = " + strings.Join(ranges, ", ")
}
