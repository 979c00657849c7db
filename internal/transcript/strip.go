package transcript

import (
	"fmt"
	"html"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/headcount-adn/headcount/actors"
	"github.com/headcount-adn/headcount/adversary"
	"github.com/headcount-adn/headcount/internal/netfile/textfile"
	"github.com/headcount-adn/headcount/protocol"
)

// MaxStripNodes is the size of the largest network that a [Strip] can draw.
const MaxStripNodes = 40

const (
	// A strip with more graphs than this keeps so many from its start and its end.
	firstFrames, lastFrames = 11, 12
	// The measures of the picture, in points.
	nodeRadius, lineHeight, pageWidth = 8.0, 14.0, 780.0
	captionLetter                     = 6.4 // about the width of one
)

// A Strip draws the graphs of a run side by side, in black on white. Rounds that
// keep their links share a frame, which shows the nodes after the last of them.
type Strip struct {
	Subject
	Out io.Writer

	frames []frame
	// So many frames were dropped after the first ones.
	dropped int
}

type frame struct {
	first, last int64
	links       []adversary.Link
	outputs     []int
	halted      []bool
}

// Observer returns what a run must be given. Call Draw after the run.
func (s *Strip) Observer() actors.Observer {
	return actors.Observer{Round: func(r *actors.Round) error {
		if s.shows(r.Rounds) {
			s.add(r.Rounds, r.Graph.Links(), r)
		}
		return nil
	}}
}

func (s *Strip) add(round int64, links []adversary.Link, run Run) {
	f := frame{first: round, last: round, links: s.links(links)}
	for node := range s.Scenario.Nodes {
		state := run.State(node)
		if !s.Traits.Goal.Halts() {
			state.Count = state.Estimate
		}
		f.outputs, f.halted = append(f.outputs, state.Count), append(f.halted, run.HasHalted(node))
	}
	if at := len(s.frames) - 1; at >= 0 && s.frames[at].last == round-1 && slices.Equal(s.frames[at].links, f.links) {
		f.first = s.frames[at].first
		s.frames[at] = f
		return
	}
	if len(s.frames) == firstFrames+lastFrames {
		s.frames = slices.Delete(s.frames, firstFrames, firstFrames+1)
		s.dropped++
	}
	s.frames = append(s.frames, f)
}

// ring returns the radius of the circle on which the nodes stand.
func (s *Strip) ring() float64 { return max(34, 5.5*float64(s.Scenario.Nodes)) }

// Draw writes the picture as SVG, with a caption below it.
func (s *Strip) Draw(caption string) error {
	cells := len(s.frames) + min(s.dropped, 1)
	side := 2 * (s.ring() + 3.8*nodeRadius)
	columns := max(1, min(cells, int(pageWidth/side)))
	width, height := max(float64(columns)*side, pageWidth/2), float64((cells+columns-1)/columns)*(side+lineHeight)

	var body strings.Builder
	cell := 0
	open := func() {
		x, y := (float64(cell%columns)+0.5)*side, float64(cell/columns)*(side+lineHeight)+lineHeight+side/2
		fmt.Fprintf(&body, "<g transform=\"translate(%.1f %.1f)\">\n", x, y)
		cell++
	}
	for i, f := range s.frames {
		if i == firstFrames && s.dropped > 0 {
			open()
			label(&body, 0, -lineHeight/2, "", fmt.Sprintf("%d more graphs,", s.dropped))
			label(&body, 0, lineHeight/2, "", fmt.Sprintf("in rounds %d–%d", s.frames[i-1].last+1, f.first-1))
			body.WriteString("</g>\n")
		}
		open()
		label(&body, 0, -side/2, "", f.title())
		s.drawFrame(&body, f)
		body.WriteString("</g>\n")
	}
	for _, line := range wrap(textfile.Printable(caption)+" "+s.key(), int((width-2*nodeRadius)/captionLetter)) {
		height += lineHeight
		label(&body, nodeRadius, height, ` text-anchor="start"`, line)
	}
	_, err := fmt.Fprintf(s.Out, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f"
 font-family="Times New Roman, Liberation Serif, serif" font-size="12" text-anchor="middle">
<marker id="head" viewBox="0 0 8 6" refX="8" refY="3" markerWidth="7" markerHeight="5" orient="auto"><path d="M0 0L8 3L0 6z"/></marker>
<rect width="100%%" height="100%%" fill="white"/>
%s</svg>
`, width, height+lineHeight, body.String())
	return err
}

func (f frame) title() string {
	if f.first == f.last {
		return fmt.Sprintf("round %d", f.first)
	}
	return fmt.Sprintf("rounds %d–%d", f.first, f.last)
}

func (s *Strip) key() string {
	key := fmt.Sprintf("Beside a node is its %s after those rounds. Grey nodes have halted.", s.Traits.Goal.Output())
	if s.hasLeaders() {
		key += " Leaders have a thick rim."
	}
	return key
}

func (s *Strip) hasLeaders() bool {
	return s.Traits.Told.Has(protocol.ToldLeader) && s.Scenario.Model.LeaderCount() > 0
}

// place returns a point on the ray from the middle of a frame through a node.
func (s *Strip) place(node int32, beyond float64) (x, y float64) {
	sin, cos := math.Sincos(2 * math.Pi * float64(node) / float64(s.Scenario.Nodes))
	return (s.ring() + beyond) * sin, -(s.ring() + beyond) * cos
}

func (s *Strip) drawFrame(out *strings.Builder, f frame) {
	for rest := f.links; len(rest) > 0; {
		copies := 1
		for copies < len(rest) && rest[copies] == rest[0] {
			copies++
		}
		s.drawLink(out, rest[0], copies)
		rest = rest[copies:]
	}
	for node, output := range f.outputs {
		fill, rim := "white", 0.8
		if f.halted[node] {
			fill = "#ccc"
		}
		if s.hasLeaders() && node < s.Scenario.Model.LeaderCount() {
			rim = 2.2
		}
		x, y := s.place(int32(node), 0)
		fmt.Fprintf(out, `<circle cx="%.1f" cy="%.1f" r="%g" fill="%s" stroke="black" stroke-width="%g"/>`,
			x, y, nodeRadius, fill, rim)
		label(out, x, y, ` font-size="10"`, fmt.Sprint(node))
		if output != 0 {
			x, y = s.place(int32(node), 2.2*nodeRadius)
			label(out, x, y, ` font-weight="bold"`, fmt.Sprint(output))
		}
	}
}

// drawLink writes the number of copies beside a link that has several. A loop lies
// on the inner side of its node.
func (s *Strip) drawLink(out *strings.Builder, link adversary.Link, copies int) {
	x, y := s.place(link.U, -1.3*nodeRadius)
	if link.U == link.V {
		fmt.Fprintf(out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"5\" fill=\"none\" stroke=\"black\"/>\n", x, y)
		x, y = s.place(link.U, -2.8*nodeRadius)
	} else {
		x1, y1 := s.place(link.U, 0)
		x2, y2 := s.place(link.V, 0)
		short, head := nodeRadius/math.Hypot(x2-x1, y2-y1), ""
		if s.Scenario.Model.Directed {
			head = ` marker-end="url(#head)"`
		}
		fmt.Fprintf(out, "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"black\"%s/>\n",
			x1, y1, x2-short*(x2-x1), y2-short*(y2-y1), head)
		x, y = (x1+2*x2)/3, (y1+2*y2)/3
	}
	if copies > 1 {
		label(out, x, y, ` font-size="9" stroke="white" stroke-width="3" paint-order="stroke"`, fmt.Sprint("×", copies))
	}
}

// label writes text whose middle is at the height y.
func label(out *strings.Builder, x, y float64, style, text string) {
	fmt.Fprintf(out, "<text x=\"%.1f\" y=\"%.1f\" dy=\"0.35em\"%s>%s</text>\n", x, y, style, html.EscapeString(text))
}

func wrap(text string, width int) (lines []string) {
	for _, word := range strings.Fields(text) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(word) < width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
