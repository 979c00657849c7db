package actors

import (
	"errors"
	"fmt"

	"go.uber.org/zap"

	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/seeded"
)

// links asks the adversary for graphs and checks them. It keeps two, so that
// the next can be built while the nodes read the current one.
type links struct {
	cfg        Config
	oblivious  bool
	broadcasts adversary.Broadcasts

	current, next *adversary.Graph
	picked        int64 // the round that next is for
	err           error // what is wrong with next; it counts only if that round comes
}

func newLinks(cfg Config, n int, broadcasts adversary.Broadcasts) *links {
	l := &links{cfg: cfg, current: adversary.NewGraph(n), next: adversary.NewGraph(n)}
	if _, l.oblivious = cfg.Adversary.(adversary.Oblivious); !l.oblivious {
		l.broadcasts = broadcasts
	}
	return l
}

// due reports whether a round has a graph of its own. Any other keeps the last
// one, which is not checked again.
func (l *links) due(round int64) bool {
	return round == 1 || l.cfg.RewireEvery > 0 && (round-1)%l.cfg.RewireEvery == 0
}

func (l *links) pick(round int64) {
	l.picked, l.err = round, nil
	defer func() {
		if value := recover(); value != nil {
			l.cfg.Logger.Info("panic", zap.Stack("stack"))
			l.err = fmt.Errorf("the adversary panicked in round %d: %v", round, value)
		}
	}()
	l.next.Reset()
	err := l.cfg.Adversary.Pick(adversary.Round{
		Number:     round,
		Delta:      l.cfg.Delta,
		Seed:       seeded.Key(l.cfg.Seed, seeded.Links, round),
		Broadcasts: l.broadcasts,
	}, l.next)
	if err != nil {
		l.err = fmt.Errorf("the adversary failed in round %d: %w", round, err)
		return
	}
	err = l.next.Seal(l.cfg.Delta)
	if allowed := l.cfg.AllowDisconnected && errors.Is(err, adversary.ErrDisconnected); err != nil && !allowed {
		l.err = fmt.Errorf("the adversary broke the model in round %d: %w", round, err)
	}
}

// take makes the graph that was picked last the current one.
func (l *links) take() (*adversary.Graph, error) {
	l.current, l.next = l.next, l.current
	return l.current, l.err
}
