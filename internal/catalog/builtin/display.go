package builtin

import (
	"fmt"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/headcount-adn/headcount/protocol"
)

var notification = protocol.PhaseDisplay{Phase: protocol.Notification, Shows: protocol.CountField}

// narrateHalt is the narration of a leader that floods its count.
func narrateHalt(count int) (headline, story string) {
	return leaderKnows(count), "It tells its neighbours to halt, and they tell theirs. " +
		"However the links change, the news reaches at least one more node in every round."
}

func leaderKnows(count int) string {
	return fmt.Sprintf("The leader knows: there %s %s", english.PluralWord(count, "is", "are"), whole(count))
}

func whole(n int) string { return humanize.Comma(int64(n)) }
