package headcount

import (
	"maps"
	"math/big"

	"github.com/headcount-adn/headcount/internal/netfile/textfile"
	"github.com/headcount-adn/headcount/protocol"
)

// addTally fills in what the nodes have found of their inputs.
func (r *Result) addTally(tally protocol.Tally) {
	tally = maps.Clone(tally)
	maps.DeleteFunc(tally, func(_ string, count int) bool { return count == 0 })
	r.Mean = meanOf(tally)
	if r.Model.LeaderCount() > 0 {
		r.Tally = tally
		return
	}
	r.Shares = map[string]float64{}
	total := float64(tally.Total())
	for value, count := range tally {
		r.Shares[value] = float64(count) / total
	}
}

// meanOf returns nil unless every value is a number. It adds exactly, so that neither
// the order nor the scale of the tally changes the result.
func meanOf(tally protocol.Tally) *float64 {
	var sum, term big.Rat
	total := int64(tally.Total())
	for value, count := range tally {
		number, ok := textfile.Point.Float(value)
		if !ok {
			return nil
		}
		sum.Add(&sum, term.Mul(term.SetFloat64(number), big.NewRat(int64(count), total)))
	}
	mean, _ := sum.Float64()
	return &mean
}
