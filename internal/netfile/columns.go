package netfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/headcount-adn/headcount/internal/settings"
)

// A role is what a column of an edge list holds, spelled as in --columns.
type role string

const (
	ignored  role = "_"
	source   role = "i"
	target   role = "j"
	weight   role = "w"
	instant  role = "t"
	start    role = "start"
	end      role = "end"
	duration role = "duration"
	change   role = "event" // the link comes up or goes down
)

// A reading gives each column its role.
type reading []role

func blankReading(width int) reading {
	return slices.Repeat(reading{ignored}, width)
}

// column returns the first column with one of the roles, or -1.
func (r reading) column(roles ...role) int {
	return slices.IndexFunc(r, func(x role) bool { return slices.Contains(roles, x) })
}

func (r reading) has(roles ...role) bool { return r.column(roles...) >= 0 }

// with returns a copy of r in which the columns from first on have the roles.
func (r reading) with(first int, roles ...role) reading {
	r = slices.Clone(r)
	copy(r[first:], roles)
	return r
}

// needs returns how many cells a row must have.
func (r reading) needs() int {
	n := len(r)
	for n > 0 && (r[n-1] == ignored || r[n-1] == weight) {
		n--
	}
	return n
}

func (r reading) String() string {
	var names []string
	for _, x := range r {
		names = append(names, string(x))
	}
	return strings.TrimRight(strings.Join(names, ","), ",_")
}

// parseColumns reads the value of --columns for a table of this width.
func parseColumns(spec string, header []string, width int) (reading, error) {
	fail := func(format string, args ...any) (reading, error) {
		return nil, settings.Errorf("{--columns} %s: %s", Quote(spec), fmt.Sprintf(format, args...))
	}
	items := strings.Split(spec, ",")
	switch {
	case strings.Trim(spec, "ijtw_") == "":
		items = strings.Split(spec, "")
	case len(items) == 1:
		items = strings.Fields(spec)
	}
	r := blankReading(width)
	for at, item := range items {
		name, place, placed := strings.Cut(strings.TrimSpace(item), "=")
		x := roleNamed(name)
		if name == string(change) { // as a heading, "event" could mean anything
			x = change
		}
		if x == ignored && !slices.Contains([]string{"_", "-", "", "skip"}, name) {
			return fail("%s is not a role: use i, j, t, start, end, duration, event, w, or _ to skip a column", Quote(name))
		}
		if placed {
			if at = findColumn(place, header); at < 0 {
				return fail("no column is headed %s: give a name from the header or a number from 1", Quote(place))
			}
		}
		switch {
		case x == ignored:
		case at >= width:
			return fail("the file's rows have %d columns: name no more than that", width)
		case r[at] != ignored || x != weight && r.has(x):
			return fail("%s repeats a role or a column: give each once", Quote(item))
		default:
			r[at] = x
		}
	}
	switch {
	case !r.has(source) || !r.has(target):
		return fail("name both ends of a link, i and j, as in t,i,j")
	case r.has(instant) && r.has(start), r.has(end) && r.has(duration),
		r.has(end, duration) && !r.has(instant, start), r.has(start) && !r.has(end, duration),
		r.has(change) && (!r.has(instant) || r.has(end, duration)):
		return fail("give the time as t alone, as t and event, as start and end, or as start and duration")
	}
	return r, nil
}

func findColumn(place string, header []string) int {
	place = strings.TrimSpace(place)
	if at := slices.IndexFunc(header, func(name string) bool { return strings.EqualFold(name, place) }); at >= 0 {
		return at
	}
	if n, err := strconv.Atoi(place); err == nil && n > 0 {
		return n - 1
	}
	return -1
}
