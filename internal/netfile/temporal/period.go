package temporal

import (
	"strconv"
	"strings"
	"time"

	"github.com/headcount-adn/headcount/internal/netfile"
	"github.com/headcount-adn/headcount/internal/settings"
)

// WindowWidth returns a window in a unit of which second make one second, or 0
// if the text is nonsense.
func WindowWidth(text string, second float64) float64 {
	number, inDays := strings.CutSuffix(text, "d")
	width, err := strconv.ParseFloat(number, 64)
	switch {
	case err != nil:
		d, _ := time.ParseDuration(text)
		return d.Seconds() * second
	case inDays:
		return width * 24 * time.Hour.Seconds() * second
	}
	return width
}

// DoubtWindow warns of a window such as "30m" on numbers that are unlikely to be seconds.
func DoubtWindow(window string, file *netfile.File) settings.Phrase {
	// A spreadsheet counts days from 1900, so that 45,292 is the first day of 2024.
	const year1970, year2050, decade = 25569, 54789, 3653
	_, err := strconv.ParseFloat(window, 64)
	switch low, top := file.Span(); {
	case err == nil || file.Dated || low > top:
	case year1970 <= low && top <= min(year2050, low+decade):
		return settings.Phrasef("{--window} %s takes the times for seconds, but they look like a spreadsheet's day numbers: if they are, use {--window} %.12g",
			window, WindowWidth(window, 1)/(24*time.Hour.Seconds()))
	case isCompactDate(low) && isCompactDate(top):
		return settings.Phrasef("{--window} %s takes the times for seconds, but %.0f looks like a date: if it is, write the dates as 2024-12-31", window, low)
	}
	return settings.Phrase{}
}

func isCompactDate(x float64) bool {
	day, err := time.Parse("20060102", strconv.FormatFloat(x, 'f', -1, 64))
	return err == nil && 1900 <= day.Year() && day.Year() <= 2100
}
