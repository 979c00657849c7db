package web

import (
	"strconv"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// An offer is a change to an order that was refused. The server has planned the
// order with that change, and would run it.
type offer struct {
	// Settings has the new values. An empty one is to be left out.
	Settings map[string]string  `json:"settings"`
	Forecast headcount.Forecast `json:"forecast"`
}

// offeredRounds is where a run that could not finish is offered to be stopped.
const offeredRounds = 1000

// offers returns the changes that would mend an order, the best first.
func (s *server) offers(o order, blamed string) (offers []offer) {
	if blamed == "script" {
		return nil
	}
	try := func(changes map[string]string) (found *offer, plan *headcount.Plan) {
		changed := o
		for key, text := range changes {
			setting, ok := visitorSetting(key)
			if !ok || text == "" && !setting.IsSet(&o.config) {
				delete(changes, key)
			} else if changed.set(setting, text) != nil {
				return nil, nil
			}
		}
		if _, other := changes["protocol"]; other && changed.config.Params != nil {
			changes["param"], changed.config.Params = "", nil
		}
		s.offerWorkers(&changed)
		plan, err := s.plan(&changed, nil)
		if err != nil {
			return nil, nil
		}
		return &offer{changes, plan.Forecast}, plan
	}
	add := func(found *offer, _ *headcount.Plan) {
		if found != nil {
			offers = append(offers, *found)
		}
	}
	with := func(name string) (*offer, *headcount.Plan) {
		return try(map[string]string{"protocol": name, "tau": "", "c": ""})
	}

	if (blamed == "nodes" || blamed == "protocol") && o.config.Scheduler != headcount.Pool {
		add(try(map[string]string{"scheduler": headcount.Pool}))
	}
	if blamed != "nodes" && blamed != "protocol" {
		add(try(map[string]string{blamed: ""}))
	}
	if len(offers) == 0 && o.source == "" {
		if _, chosen := with(headcount.Auto); chosen != nil {
			add(with(chosen.Protocol))
		} else {
			add(quickest(with), nil)
		}
	}
	if o.config.MaxRounds == 0 {
		add(try(map[string]string{"max_rounds": strconv.Itoa(offeredRounds)}))
	}
	return offers
}

// quickest finds the protocol with the fewest rounds, among those that count
// exactly and whose nodes are anonymous.
func quickest(with func(name string) (*offer, *headcount.Plan)) (best *offer) {
	for _, name := range catalog.Names() {
		if p := catalog.Lookup(name); !p.Goal.Halts() || !p.Goal.Exact() || p.Told.Has(protocol.ToldID) || p.Forecast == nil {
			continue
		}
		if found, _ := with(name); found != nil && (best == nil || found.Forecast.Rounds.Log10 < best.Forecast.Rounds.Log10) {
			best = found
		}
	}
	return best
}

func visitorSetting(key string) (settings.Setting, bool) {
	for _, setting := range settings.All {
		if setting.Visitors && setting.Key() == key {
			return setting, true
		}
	}
	return settings.Setting{}, false
}
