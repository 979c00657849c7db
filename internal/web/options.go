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
	{protocol.ToldLeader, "leader"}, {protocol.ToldDelta, "delta"}, {protocol.ToldTau, "tau"}, {protocol.ToldID, "id"},
	{protocol.ToldCoin, "coin"}, {protocol.ToldModel, "model"}, {protocol.ToldInput, "input"},
}

func aboutProtocols() map[string]about {
	all := map[string]about{headcount.Auto: {Summary: "whichever suits the size"}}
	for _, name := range catalog.Names() {
		all[name] = aboutProtocol(catalog.Lookup(name).Traits)
	}
	for _, example := range examples() {
		traits, _ := example.Traits() // the examples are tested
		all[example.Name()] = aboutProtocol(traits)
	}
	return all
}

func aboutProtocol(t protocol.Traits) about {
	a := about{Summary: t.Summary, Credit: t.Credit, Told: []string{}}
	for _, f := range facts {
		if t.Told.Has(f.fact) {
			a.Told = append(a.Told, f.name)
		}
	}
	return a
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

// choices are what a visitor has to choose from.
type choices struct {
	Format      int      `json:"format"`
	Protocols   []string `json:"protocols"`
	Adversaries []string `json:"adversaries"`
	Schedulers  []string `json:"schedulers"`
	// Examples are scripts that can be named as protocols. Scripts says that a
	// visitor's own may run too.
	Examples []*scriptText `json:"examples"`
	Scripts  bool          `json:"scripts"`
	// About describes each value of those settings.
	About    map[string]map[string]about `json:"about"`
	Defaults map[string]string           `json:"defaults"`
	Limits   Limits                      `json:"limits"`
	Reading  []readingOption             `json:"reading"`
	// File is the operator's network, if there is one.
	File *file `json:"file,omitempty"`
}

func (s *server) getOptions(w http.ResponseWriter, _ *http.Request) error {
	c := choices{
		Protocols: headcount.Protocols(), Adversaries: adversary.Names(), Schedulers: headcount.Schedulers(),
		Format: headcount.Format, Scripts: s.Scripts, Limits: s.Limits, File: s.files.served,
		Defaults: map[string]string{}, Reading: readingOptions(),
		About: map[string]map[string]about{
			"protocol": aboutProtocols(), "adversary": aboutAdversaries(),
			"scheduler": {headcount.Goroutine: {Summary: "one for each node"}, headcount.Pool: {Summary: "shared, and faster"}},
		},
	}
	for _, example := range examples() {
		c.Examples = append(c.Examples, textOf(example))
	}
	for _, setting := range settings.All {
		if setting.Visitors && setting.Default != "" {
			c.Defaults[setting.Key()] = setting.Default
		}
	}
	return respond(w, http.StatusOK, c)
}
