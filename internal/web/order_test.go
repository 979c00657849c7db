package web

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/settings"
	"github.com/headcount-adn/headcount/protocol"
)

// A loner is a user's protocol. It can count a network of one node.
type loner struct{ count int }

func (*loner) Broadcast() protocol.Signal      { return 0 }
func (l *loner) Step([]protocol.Signal) bool   { l.count = 1; return true }
func (l *loner) State() (state protocol.State) { return protocol.State{Count: l.count} }

func TestUsersDefinitionsAreOffered(t *testing.T) {
	if !inOwnProcess(t) {
		return
	}
	if err := cmp.Or(
		headcount.Register(protocol.Definition[protocol.Signal]{
			Traits: protocol.Traits{Name: "loner", Summary: "says <b>1</b>", Credit: "by a user", Told: protocol.ToldCoin},
			New:    func(protocol.Knowledge) protocol.Counter[protocol.Signal] { return new(loner) },
		}),
		adversary.Register(adversary.Definition{Name: "idle", Summary: "links nothing", Shape: protocol.Path, New: func() adversary.Adversary {
			return adversary.Func(func(adversary.Round, *adversary.Graph) error { return nil })
		}}),
	); err != nil {
		t.Fatal(err)
	}
	worker, _ := newWorker(t, "")
	s := newSite(t, withWorkers(worker))
	options := decode[struct {
		Protocols, Adversaries []string
		About                  map[string]map[string]about
	}](t, s.expect(http.StatusOK, "", "GET /api/options", "").body)
	p, a := options.About["protocol"]["loner"], options.About["adversary"]["idle"]
	if !slices.Contains(options.Protocols, "loner") || !slices.Contains(options.Adversaries, "idle") ||
		fmt.Sprint(p, a) != "{says <b>1</b> by a user [coin] } {links nothing  [] path}" {
		t.Errorf("the options are %+v", options)
	}
	const order = `{"nodes": 1, "protocol": "loner", "adversary": "idle"}`
	s.expect(http.StatusOK, `"shape":"path"`, "POST /api/plan", order)
	if v := s.start(order); v.watch(ended).Result.Outcome != "counted" || !strings.Contains(fmt.Sprint(v.Notes), "does not run on workers") {
		t.Errorf("the run ends as %+v, with the notes %q", v.frame("").Result, v.Notes)
	}
}

func TestTheFormHasTheSettingsOfTheTable(t *testing.T) {
	s := newSite(t)
	page := s.expect(http.StatusOK, "", "GET /", "").body
	for _, setting := range settings.All {
		unknown := strings.Contains(s.ask("POST /api/plan", fmt.Sprintf(`{%q: ""}`, setting.Key())).body, "is unknown")
		// Each parameter gets a field of its own, once a plan has named it.
		inForm := strings.Contains(page, fmt.Sprintf(" name=%q", setting.Key())) || setting.Flag == "param"
		if inForm != setting.Visitors || unknown == setting.Visitors {
			t.Errorf("%s is for visitors: %t, in the form: %t, unknown to the API: %t", setting.Flag, setting.Visitors, inForm, unknown)
		}
	}
}

func TestThousandsMayBeGrouped(t *testing.T) {
	s := newSite(t)
	for _, text := range []string{"2,000", "2 000", "2\u202f000", "2'000", "2_000"} {
		s.expect(http.StatusOK, `"nodes":2000,`, "POST /api/plan", `{"nodes": "`+text+`"}`)
	}
	// Each of these could be a fraction.
	for _, text := range []string{"2.000", "2,00", "0,200", "2,0000"} {
		s.expect(http.StatusBadRequest, "whole number", "POST /api/runs", `{"nodes": "`+text+`"}`)
	}
	s.expect(http.StatusBadRequest, "not understood", "POST /api/runs", `{"c": "2,500"}`)
}

func TestTooManyNodesNameTheFlag(t *testing.T) {
	newSite(t).expect(http.StatusBadRequest, "--max-nodes", "POST /api/runs", `{"nodes": "20,000", "protocol": "incremental"}`)
	s := newSite(t, func(o *Options) { o.Limits.Nodes = 5 })
	s.expect(http.StatusBadRequest, "--max-nodes", "POST /api/runs", `{}`)
}

func TestRefusalsOfferWhatWorks(t *testing.T) {
	s := newSite(t)
	offersOf := func(order map[string]string) []offer {
		body, _ := json.Marshal(order)
		return decode[refusal](t, s.expect(http.StatusOK, "", "POST /api/plan", string(body)).body).Offers
	}
	check := func(order map[string]string, first string) {
		offers := offersOf(order)
		if first != "" && (len(offers) == 0 || !strings.Contains(fmt.Sprint(offers[0].Settings), first)) {
			t.Errorf("%v is offered %+v, want %s first", order, offers, first)
		}
		for _, o := range offers {
			mended := maps.Clone(order)
			maps.Copy(mended, o.Settings)
			body, _ := json.Marshal(mended)
			s.expect(http.StatusOK, `"command"`, "POST /api/plan", string(body))
		}
	}
	check(map[string]string{"nodes": "200", "protocol": "incremental"}, "protocol:history")
	check(map[string]string{"nodes": "200", "protocol": "incremental", "c": "3"}, "c: protocol:history")
	check(map[string]string{"nodes": "12", "tau": "paper"}, "tau:")
	check(map[string]string{"protocol": "history", "tau": "paper"}, "tau:")
	for _, name := range headcount.Protocols() {
		check(map[string]string{"nodes": "10000", "protocol": name}, "")
	}
}
