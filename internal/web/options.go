package web

import (
	"net/http"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/catalog"
	"github.com/headcount-adn/headcount/internal/display"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// An about describes one value of a setting, in its definition's own words.
type about struct {
	Summary string `json:"summary,omitempty"`
	Credit  string `json:"credit,omitempty"`
	// Told names what a protocol's nodes know at the start. It is missing if the
	// value is no protocol.
	Told  []string       `json:"told,omitzero"`
	Shape protocol.Shape `json:"shape,omitempty"`
}

var facts = []struct {
	fact protocol.Told
	name string
}{
	{protocol.ToldLeader, "leader"}, {protocol.ToldDelta, "delta"}, {protocol.ToldTau, "tau"}, {protocol.ToldID, "id"}, {protocol.ToldCoin, "coin"},
}

func aboutProtocols() map[string]about {
	all := map[string]about{headcount.Auto: {Summary: "whichever suits the size"}}
	for _, name := range catalog.Names() {
		p := catalog.Lookup(name)
		a := about{Summary: p.Summary, Credit: p.Credit, Told: []string{}}
		for _, f := range facts {
			if p.Told.Has(f.fact) {
				a.Told = append(a.Told, f.name)
			}
		}
		all[name] = a
	}
	return all
}

func aboutAdversaries() map[string]about {
	all := map[string]about{}
	for _, name := range adversary.Names() {
		d, _ := adversary.Lookup(name)
		all[name] = about{Summary: d.Summary, Shape: d.Shape}
	}
	return all
}

// A readingOption is one of the flags with which "headcount inspect" reads a file.
type readingOption struct {
	Name    string   `json:"name"`
	Usage   string   `json:"usage"`
	Default string   `json:"default,omitempty"`
	Choices []string `json:"choices,omitempty"`
	Switch  bool     `json:"switch,omitempty"`
}

func readingOptions() (all []readingOption) {
	for _, o := range display.NetworkOptions(new(headcount.NetworkOptions)) {
		all = append(all, readingOption{settings.Keys.Name(o.Name), o.Usage, o.Default, display.NetworkChoices(o.Name), o.Switch})
	}
	return all
}

func (s *server) getOptions(w http.ResponseWriter, _ *http.Request) error {
	defaults := map[string]string{}
	for _, setting := range settings.All {
		if setting.Visitors && setting.Default != "" {
			defaults[setting.Key()] = setting.Default
		}
	}
	options := map[string]any{
		"format": headcount.Format, "limits": s.Limits, "defaults": defaults, "reading": readingOptions(),
		"protocols": headcount.Protocols(), "adversaries": adversary.Names(), "schedulers": headcount.Schedulers(),
		"about": map[string]map[string]about{
			"protocol": aboutProtocols(), "adversary": aboutAdversaries(),
			"scheduler": {headcount.Goroutine: {Summary: "one for each node"}, headcount.Pool: {Summary: "shared, and faster"}},
		},
	}
	if served := s.files.served; served != nil {
		options["file"] = served
	}
	return respond(w, http.StatusOK, options)
}
