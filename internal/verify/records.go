package verify

import (
	"maps"
	"math"
	"slices"
)

// maxRecords bounds the cost of a protocol that shows ever new fields.
const maxRecords = 1024

// A specimen is a network whose run has ended.
type specimen struct {
	network
	// rounds is the length of the run, and decided the round of its first count.
	rounds, decided int
}

// An aim is to make one end of a gauge's range as high, or as low, as can be.
type aim struct {
	gauge
	highEnd, upwards bool
}

// A record is the best that any run has done for an aim.
type record struct {
	aim
	score  float64
	holder *specimen
	// contested says that runs differ in their scores, and raised is how many networks
	// had been tried when the score last rose by much.
	contested bool
	raised    int
}

// records are what a search has learnt.
type records struct {
	all   []record
	index map[aim]int
}

func (r *records) clone() records { return records{slices.Clone(r.all), maps.Clone(r.index)} }

// enter holds the readings of a run against the records.
func (r *records) enter(s *specimen, readings []reading, tried int) {
	for _, reading := range readings {
		r.offer(record{aim: aim{reading.gauge, true, true}, score: reading.high, holder: s, raised: tried})
		r.offer(record{aim: aim{reading.gauge, false, false}, score: -reading.low, holder: s, raised: tried})
		r.offer(record{aim: aim{reading.gauge, false, true}, score: reading.low, holder: s, raised: tried})
		r.offer(record{aim: aim{reading.gauge, true, false}, score: -reading.high, holder: s, raised: tried})
	}
}

// offer lets an equal score take over unless its network has many more phases. The
// search can then drift across a plateau.
func (r *records) offer(challenger record) {
	at, known := r.index[challenger.aim]
	if !known {
		r.add(challenger)
		return
	}
	held := &r.all[at]
	held.contested = held.contested || challenger.contested || challenger.score != held.score
	if challenger.score-held.score > math.Abs(held.score)/128 {
		held.raised = max(held.raised, challenger.raised)
	}
	simple := len(challenger.holder.head) <= max(len(held.holder.head), 8)
	if challenger.score > held.score || challenger.score == held.score && simple {
		held.score, held.holder = challenger.score, challenger.holder
	}
}

func (r *records) add(first record) {
	if r.index == nil {
		r.index = map[aim]int{}
	}
	if len(r.all) < maxRecords {
		r.index[first.aim] = len(r.all)
		r.all = append(r.all, first)
	}
}

// pick draws the holder of a record, or nil if there is none. It favours records
// that have risen lately.
func (r *records) pick(random *dice) *specimen {
	if len(r.all) == 0 {
		return nil
	}
	best := &r.all[random.Below(len(r.all))]
	for draws, left := 1+random.Below(3), 16; draws > 0 && left > 0; left-- {
		other := &r.all[random.Below(len(r.all))]
		if !other.contested {
			continue
		}
		draws--
		if !best.contested || other.raised > best.raised {
			best = other
		}
	}
	return best.holder
}
