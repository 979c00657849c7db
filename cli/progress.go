package cli

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/headcount-adn/headcount"
	"github.com/headcount-adn/headcount/internal/display"
	"github.com/headcount-adn/headcount/internal/netfile/textfile"
	"github.com/headcount-adn/headcount/protocol"
)

const (
	redrawEvery = 100 * time.Millisecond
	barWidth    = 12
	barColumns  = barWidth + 11 // with the percentage and the margins
	eraseLine   = "\r\x1b[2K"
)

// terminal returns stderr if it is a terminal that can show a progress bar.
func terminal(cmd *cobra.Command) (*os.File, bool) {
	file, ok := cmd.ErrOrStderr().(*os.File)
	return file, ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

// overProgress returns stderr for writing whole lines. On a terminal each takes
// the place of any progress bar, whose next drawing is then below it.
func overProgress(cmd *cobra.Command) io.Writer {
	if screen, ok := terminal(cmd); ok {
		return erasing{screen}
	}
	return cmd.ErrOrStderr()
}

type erasing struct{ screen io.Writer }

func (e erasing) Write(line []byte) (int, error) {
	n, err := e.screen.Write(append([]byte(eraseLine), line...))
	return max(0, n-len(eraseLine)), err
}

// A progress draws a run on the terminal. In a pipe it does nothing.
type progress struct {
	screen *os.File
	bar    *progressbar.ProgressBar
	shown  *display.Presenter
	// total is the number of rounds if it is known. If not, the bar shows the phase.
	total        int64
	began, drawn time.Time
}

// barSteps is the resolution of the bar. It is never filled, since the library
// would then stop drawing.
const barSteps = 1000

func newProgress(cmd *cobra.Command, plan *headcount.Plan) *progress {
	p := newBar(cmd)
	p.shown, p.total = display.For(plan), totalRounds(plan)
	return p
}

// newBar returns a progress for work that is not one run. Its caller draws it with show.
func newBar(cmd *cobra.Command) *progress {
	screen, ok := terminal(cmd)
	if !ok {
		return &progress{}
	}
	p := &progress{screen: screen}
	p.bar = progressbar.NewOptions(barSteps,
		progressbar.OptionSetWriter(screen), progressbar.OptionSetWidth(barWidth), progressbar.OptionUseANSICodes(true),
		progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
		progressbar.OptionShowDescriptionAtLineEnd())
	return p
}

// totalRounds returns how many rounds a run will take, or 0 if that is not known.
func totalRounds(plan *headcount.Plan) int64 {
	switch rounds := plan.Forecast.Rounds.Value; {
	case rounds == 0 || plan.MaxRounds > 0 && float64(plan.MaxRounds) <= rounds:
		return plan.MaxRounds
	case plan.Forecast.Exact:
		return int64(rounds)
	}
	return 0
}

func (p *progress) observers() []headcount.Observer {
	if p.bar == nil {
		return nil
	}
	start := func(*headcount.Round) error {
		p.began, p.drawn = time.Now(), time.Now()
		return nil
	}
	return []headcount.Observer{{Start: start, Round: p.draw}}
}

// draw never fails the run: a terminal that has gone costs only the bar.
func (p *progress) draw(r *headcount.Round) error {
	if time.Since(p.drawn) < redrawEvery {
		return nil
	}
	speed := float64(r.Rounds) / time.Since(p.began).Seconds()
	moment := p.shown.Moment(r)
	text := fmt.Sprintf("%s, round %s, %s/s", p.shown.Status(moment), humanize.Comma(r.Rounds), perSecond(speed))
	if p.total > 0 {
		text += ", " + timeLeft(float64(p.total-r.Rounds)/speed)
	}
	p.show(p.done(moment), text)
	// A status may look at every node, and that time must not bring on the next.
	p.drawn = time.Now()
	return nil
}

// done returns the part of the run that is over, or else that of the phase.
func (p *progress) done(m protocol.Moment) float64 {
	switch l := m.Leader; {
	case p.total > 0:
		return float64(m.Round) / float64(p.total)
	case l.Proved > 0 && !m.Problem.Goal.Halts():
		return float64(l.Proved) / float64(m.Nodes)
	case l.Proved > 0: // each node is proved, gets the count, is known to have it, and halts
		informed := m.Tally(func(s protocol.State) bool { return s.Count > 0 })
		return float64(l.Proved+informed+l.Confirmed+m.Halted) / float64(4*m.Nodes)
	case l.Length > 0:
		return float64(l.Elapsed) / float64(l.Length)
	}
	return float64(m.Halted) / float64(m.Nodes)
}

// show draws the bar, filled to the fraction done, with text beside it.
func (p *progress) show(done float64, text string) {
	// A line that wraps cannot be redrawn.
	width, _, err := term.GetSize(int(p.screen.Fd()))
	if err != nil || width == 0 {
		width = 80
	}
	text = textfile.Printable(text)
	if width < 2*barColumns { // then the words are worth more than the bar
		_, _ = io.WriteString(p.screen, eraseLine+shorten(text, width-1))
		return
	}
	p.bar.Describe(shorten(text, width-barColumns))
	_ = p.bar.Set(min(int(done*barSteps), barSteps-1))
}

// shorten drops clauses until text fits, since a number that is cut reads as
// another. The first says where the work is and the last how long it will take,
// so those between go first.
func shorten(text string, width int) string {
	clauses := strings.Split(text, ", ")
	for len(text) > width && len(clauses) > 0 {
		drop := len(clauses) - 1
		if drop > 1 {
			drop--
		}
		clauses = slices.Delete(clauses, drop, drop+1)
		text = strings.Join(clauses, ", ")
	}
	return text
}

func timeLeft(seconds float64) string {
	const day = 24 * 60 * 60
	if seconds > 2*day {
		return fmt.Sprintf("%.3g days left", seconds/day)
	}
	return fmt.Sprintf("%v left", time.Duration(seconds+1)*time.Second)
}

func (p *progress) clear() {
	if p.bar != nil {
		_, _ = io.WriteString(p.screen, eraseLine)
	}
}
