package headcount

import (
	"cmp"
	"slices"

	"go.uber.org/zap"
)

// An attachment is an observer with something to do when the run is over.
type attachment struct {
	Observer
	// finish may be nil. It is called once, with a zero result if the run could
	// not begin. Its error fails the run.
	finish func(Result) error
}

type attachments []attachment

// attach opens everything that watches the run.
func (p *Plan) attach(j *judge) (attachments, error) {
	var all attachments
	if p.Check {
		all = append(all, attachment{Observer: Observer{Round: (&checker{plan: p}).observe}})
	}
	if j != nil {
		all = append(all, attachment{Observer: Observer{Round: j.observe}})
	}
	for _, open := range []func() (attachments, error){p.openLog, p.openWatch, p.openRecording} {
		opened, err := open()
		if all = append(all, opened...); err != nil {
			_ = all.finish(Result{}) // err is the one to report
			return nil, err
		}
	}
	for _, observer := range p.config.Observers {
		all = append(all, attachment{Observer: observer})
	}
	return all, nil
}

func (all attachments) observers() []Observer {
	observers := make([]Observer, len(all))
	for i, a := range all {
		observers[i] = a.Observer
	}
	return observers
}

func (all attachments) finish(result Result) (first error) {
	for _, a := range slices.Backward(all) {
		if a.finish != nil {
			first = cmp.Or(first, a.finish(result))
		}
	}
	return first
}

func (p *Plan) openLog() (attachments, error) {
	log := p.logger()
	if !log.Core().Enabled(zap.InfoLevel) {
		return nil, nil
	}
	log.Info("run starts", zap.String("protocol", p.Protocol), zap.String("adversary", p.Adversary), zap.String("scheduler", p.Scheduler),
		zap.Int("nodes", p.Nodes), zap.Int("delta", p.Delta), zap.Uint64("seed", p.Seed))
	round := func(r *Round) error {
		if entry := log.Check(zap.DebugLevel, "round"); entry != nil {
			entry.Write(zap.Int64("round", r.Rounds), zap.Int("links", len(r.Graph.Links())), zap.Int("halted", r.Halted))
		}
		if v := r.Verdict; v != nil {
			log.Info("verdict", zap.Int64("round", v.Round), zap.Int("estimate", v.Estimate), zap.String("reason", v.Reason), zap.String("detail", v.Detail))
		}
		return nil
	}
	finish := func(r Result) error {
		log.Info("run ends", zap.String("outcome", string(r.Outcome)), zap.Int64("rounds", r.Rounds), zap.String("digest", r.Digest))
		return nil
	}
	return attachments{{Observer{Round: round}, finish}}, nil
}
