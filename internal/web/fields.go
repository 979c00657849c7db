package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/headcount-adn/headcount/internal/settings"
)

// maxBodyBytes has room for the longest script and the longest edits.
const maxBodyBytes = 160 << 10

// fields has a parser for each field that a body may have. A parser's error
// says what to use instead, unless it is a whole [*settings.Refusal].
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
	texts := make(map[string]string, len(object))
	for name, value := range object {
		var text string
		if json.Unmarshal(value, &text) != nil {
			text = string(value)
		}
		texts[name] = text
	}
	return known.parse(texts)
}

// readQuery is readFields for a request whose body is something else.
func readQuery(r *http.Request, known fields) error {
	texts := map[string]string{}
	for name, values := range r.URL.Query() {
		texts[name] = values[0]
	}
	return known.parse(texts)
}

func (known fields) parse(texts map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		// A setting that takes NAME=VALUE has a field for each name, as in param.patience.
		key, member, dotted := strings.Cut(name, ".")
		parse, ok := known[key]
		if !ok || dotted && key != "param" {
			return refuse(http.StatusBadRequest, "the field %.40q is unknown; use %s", name, strings.Join(slices.Sorted(maps.Keys(known)), ", "))
		}
		text := strings.TrimSpace(texts[name])
		switch {
		case text == "":
			continue
		case dotted:
			text = member + "=" + text
		case name == "script":
			text = texts[name] // its first lines count, even if they are blank
		}
		err := parse(text)
		if _, whole := errors.AsType[*settings.Refusal](err); whole {
			return err
		} else if err != nil {
			return badSetting(name, "cannot be %.40q; %v", text, err)
		}
	}
	return nil
}

func asText(target *string) func(string) error {
	return func(text string) error {
		*target = text
		return nil
	}
}

var errNoBool = errors.New("use true or false")

func asBool(target *bool) func(string) error {
	return func(text string) (err error) {
		if *target, err = strconv.ParseBool(text); err != nil {
			return errNoBool
		}
		return nil
	}
}

// asCount leaves the target alone unless there is a number, so that it may
// start at -1 for none.
func asCount(target *int64) func(string) error {
	return func(text string) error {
		count, err := strconv.ParseUint(ungrouped(text), 10, 63)
		if err != nil {
			return errors.New("use a whole number, 0 or more")
		}
		*target = int64(count)
		return nil
	}
}

// thousands matches a number as the page writes it, or with another separator
// that cannot be a decimal point in a whole number.
var thousands = regexp.MustCompile(`^[1-9]\d{0,2}([,_'’\pZ]\d{3})+$`)

// ungrouped turns 2,000 into 2000, and leaves any other text as it is.
func ungrouped(text string) string {
	if !thousands.MatchString(text) {
		return text
	}
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsDigit(r) }), "")
}
