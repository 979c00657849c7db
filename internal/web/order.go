package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/headcount-adn/headcount"
)

const (
	maxBodyBytes = 4 << 10
	maxJitter    = time.Second
)

// fields has a parser for each field that a body may have. A parser's error
// says what to use instead.
type fields map[string]func(text string) error

// readFields reads a body that is one flat JSON object. Any value may be given
// as a string: a form has nothing else, and a seed does not fit in a number of
// JavaScript's. A field that is null or "" keeps its default.
func readFields(w http.ResponseWriter, r *http.Request, known fields) error {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBodyBytes))
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return refuse(http.StatusRequestEntityTooLarge, "the body is above the limit of %d bytes; send only the settings", maxBodyBytes)
	}
	var object map[string]json.RawMessage
	if err != nil || len(bytes.TrimSpace(body)) > 0 && json.Unmarshal(body, &object) != nil {
		return refuse(http.StatusBadRequest, `the body is no JSON object; send one such as {"nodes": 8}`)
	}
	for _, name := range slices.Sorted(maps.Keys(object)) {
		parse, ok := known[name]
		if !ok {
			return refuse(http.StatusBadRequest, "the field %.40q is unknown; use %s", name, strings.Join(slices.Sorted(maps.Keys(known)), ", "))
		}
		var text string
		if json.Unmarshal(object[name], &text) != nil {
			text = string(object[name])
		}
		if text = strings.TrimSpace(text); text == "" {
			continue
		}
		if err := parse(text); err != nil {
			return badSetting(name, "cannot be %.40q; %v", text, err)
		}
	}
	return nil
}

// into returns a parser that stores what convert makes of a text.
func into[T any](target *T, convert func(string) (T, error), remedy string) func(string) error {
	return func(text string) (err error) {
		if *target, err = convert(text); err != nil {
			return errors.New("use " + remedy)
		}
		return nil
	}
}

// nonzero rejects the value that a Config would silently take for its default.
func nonzero[T comparable](convert func(string) (T, error)) func(string) (T, error) {
	return func(text string) (value T, err error) {
		var zero T
		if value, err = convert(text); value == zero {
			err = strconv.ErrRange
		}
		return value, err
	}
}

func verbatim(text string) (string, error)    { return text, nil }
func parseInt64(text string) (int64, error)   { return strconv.ParseInt(text, 10, 64) }
func parseUint64(text string) (uint64, error) { return strconv.ParseUint(text, 10, 64) }
func parseFloat(text string) (float64, error) { return strconv.ParseFloat(text, 64) }

// An order is a visitor's request for a run.
type order struct {
	config    headcount.Config
	transport transport
}

// readOrder lists all that a visitor can set, which leaves out files and workers.
func readOrder(w http.ResponseWriter, r *http.Request) (order, error) {
	const counting = "a whole number, 1 or more"
	o := order{headcount.Config{Nodes: 16, Seed: 1, RewireEvery: new(1)}, transport{speed: flatOut}}
	c := &o.config
	err := readFields(w, r, fields{
		"protocol":     into(&c.Protocol, verbatim, ""),
		"adversary":    into(&c.Adversary, verbatim, ""),
		"scheduler":    into(&c.Scheduler, verbatim, ""),
		"tau":          into(&c.Tau, verbatim, ""),
		"nodes":        into(&c.Nodes, nonzero(strconv.Atoi), counting),
		"delta":        into(&c.Delta, nonzero(strconv.Atoi), counting),
		"max_rounds":   into(&c.MaxRounds, nonzero(parseInt64), counting),
		"rewire_every": into(c.RewireEvery, strconv.Atoi, "a number of rounds, or 0 for a static network"),
		"c":            into(&c.C, nonzero(parseFloat), "a number above 1, such as 2.33"),
		"seed":         into(&c.Seed, parseUint64, "a whole number from 0 to 2^64-1"),
		"jitter":       into(&c.Jitter, time.ParseDuration, "a time with its unit, such as 5ms"),
		"stragglers":   into(&c.Stragglers, strconv.Atoi, "a number of nodes"),
		"crash_rate":   into(&c.CrashRate, parseFloat, "a probability, such as 0.01"),
		"paused":       into(&o.transport.paused, strconv.ParseBool, "true or false"),
		"speed":        o.transport.speed.parse,
	})
	return o, err
}

// plan is Config.Plan within the limits of the server, which it adds to cfg.
func (s *server) plan(cfg *headcount.Config, notes []string) (*headcount.Plan, error) {
	switch {
	case cfg.Nodes < 0 || cfg.Nodes > s.Limits.Nodes:
		return nil, badSetting("nodes", "%d is out of this server's range; use 1 to %d, or headcount run", cfg.Nodes, s.Limits.Nodes)
	case cfg.Jitter < 0 || cfg.Jitter > maxJitter:
		return nil, badSetting("jitter", "%v is out of this server's range; use 0 to %v", cfg.Jitter, maxJitter)
	}
	if s.Limits.Memory != DefaultLimits.Memory {
		cfg.MemoryLimit = s.Limits.Memory // the default would only clutter the command
	}
	plan, err := cfg.Plan()
	switch {
	case err != nil:
		return nil, err
	case plan.Forecast.Memory > s.Limits.Memory:
		return nil, badSetting("nodes", "%d needs about %s with %s, and this server allows %s; use fewer, or another protocol",
			plan.Nodes, humanize.IBytes(uint64(plan.Forecast.Memory)), plan.Protocol, humanize.IBytes(uint64(s.Limits.Memory)))
	}
	plan.Notes = append(plan.Notes, notes...)
	return plan, plan.Refusal
}
