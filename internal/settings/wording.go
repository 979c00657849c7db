package settings

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A Wording is the way in which one kind of reader names settings.
type Wording uint8

// The wordings, as headcount.Wording explains them.
const (
	Fields Wording = iota // Config.CrashRate
	Flags                 // --crash-rate
	Keys                  // crash_rate
)

// otherFields are the fields of the flags that are not in [All]. The flags of a
// worker have none, since a worker is always a command.
var otherFields = map[string]string{
	"network":        "Config.Network",
	"record":         "Config.Record",
	"workers":        "Cluster.Workers",
	"worker-timeout": "Cluster.Timeout",
	"tls-ca":         "Cluster.TLS",

	"go-trace":        "Watch.GoTrace",
	"timeline-from":   "Watch.TimelineFrom",
	"timeline-rounds": "Watch.TimelineRounds",
	"timeline-nodes":  "Watch.TimelineNodes",

	"columns":           "NetworkOptions.Columns",
	"window":            "NetworkOptions.Window",
	"largest-component": "NetworkOptions.LargestComponent",
	"leader":            "NetworkOptions.Leader",
	"disconnected":      "NetworkOptions.Disconnected",
	"format":            "NetworkOptions.Format",
	"separator":         "NetworkOptions.Separator",
}

// Name returns what the reader calls the setting that has this flag.
func (w Wording) Name(flag string) string {
	s, known := find(flag)
	switch {
	case w == Fields && known:
		return "Config." + s.Field
	case w == Fields:
		return cmp.Or(otherFields[flag], "--"+flag)
	case w == Keys && known && !s.Visitors:
		return "the server's --" + flag
	case w == Keys:
		return Setting{Flag: flag}.Key()
	}
	return "--" + flag
}

// A Phrase is text for people, in which the settings have no names yet. The zero
// value is empty.
type Phrase struct {
	format string
	values []any
}

// Phrasef is [fmt.Sprintf] for a format that writes a setting as {--flag}. Only
// the format is searched for those, so a user's text among the values stays as it
// is. A value that is a Phrase, a [Choice] or an error is worded in its turn.
func Phrasef(format string, values ...any) Phrase {
	if false {
		_ = fmt.Sprintf(format, values...) // so that go vet checks the callers
	}
	return Phrase{format, values}
}

// Marked returns a phrase that has no values, for a text that is not a constant.
// Its author must be the program's, since it may name settings.
func Marked(text string) Phrase { return Phrase{format: strings.ReplaceAll(text, "%", "%%")} }

// Flag returns a phrase that is the name of a setting.
func Flag(flag string) Phrase { return Marked("{--" + flag + "}") }

// String returns the phrase for the command line.
func (p Phrase) String() string { return Flags.Say(p) }

// IsZero reports whether the phrase is empty.
func (p Phrase) IsZero() bool { return p.format == "" }

// A Choice is a value of a [Phrase] whose readers need different advice: one who
// types commands, and one who sets the fields of the Go API.
type Choice struct{ Typed, Coded Phrase }

// Say returns a phrase in this wording.
func (w Wording) Say(p Phrase) string {
	var format strings.Builder
	for rest := p.format; rest != ""; {
		text, marked, _ := strings.Cut(rest, "{--")
		flag, after, isSetting := strings.Cut(marked, "}")
		format.WriteString(text)
		if isSetting {
			format.WriteString(w.Name(flag))
		}
		rest = after
	}
	values := slices.Clone(p.values)
	for i, value := range values {
		switch value := value.(type) {
		case Phrase:
			values[i] = w.Say(value)
		case Choice:
			values[i] = w.Say(value.Typed)
			if w == Fields {
				values[i] = w.Say(value.Coded)
			}
		case error:
			values[i] = errors.New(w.Explain(value))
		}
	}
	return fmt.Errorf(format.String(), values...).Error() // Sprintf lacks %w
}

// SayAll returns each of the phrases in this wording.
func (w Wording) SayAll(phrases []Phrase) (texts []string) {
	for _, p := range phrases {
		texts = append(texts, w.Say(p))
	}
	return texts
}

// A phrased error can be put in any wording.
type phrased interface {
	error
	phrase() Phrase
}

// Explain returns the text of an error in this wording. What other errors have
// wrapped around a phrase stays as it is.
func (w Wording) Explain(err error) string {
	inner, ok := errors.AsType[phrased](err)
	if !ok {
		return err.Error()
	}
	return strings.Replace(err.Error(), inner.Error(), w.Say(inner.phrase()), 1)
}

// Word returns an error that wraps err, and has its text in this wording.
func (w Wording) Word(err error) error {
	if err == nil || w.Explain(err) == err.Error() {
		return err
	}
	return &phraseError{Phrasef("%v", err), w}
}

// Errorf is [fmt.Errorf] for a message that names settings, as in [Phrasef].
func Errorf(format string, values ...any) error {
	if false {
		_ = fmt.Errorf(format, values...) // so that go vet checks the callers
	}
	return &phraseError{Phrase{format, values}, Flags}
}

type phraseError struct {
	text    Phrase
	wording Wording
}

func (e *phraseError) Error() string  { return e.wording.Say(e.text) }
func (e *phraseError) phrase() Phrase { return e.text }

// Unwrap returns the errors among the values.
func (e *phraseError) Unwrap() (causes []error) {
	for _, value := range e.text.values {
		if cause, ok := value.(error); ok {
			causes = append(causes, cause)
		}
	}
	return causes
}
